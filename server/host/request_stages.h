// The functions that the table in requests.c is made of.
#pragma once

#include "host/call.h"

// In requests_world.c: those about a world that exists.
void list_worlds(Call *call);
void get_state(Call *call, Runner *runner);
void watch_world(Call *call);
void unwatch_world(Call *call);
void inspect_agent(Call *call, Runner *runner);
void get_history(Call *call, Runner *runner);
void get_timing(Call *call);
void join_check(Call *call);
void join_world(Call *call, Runner *runner);
void join_finish(Call *call);
void leave_check(Call *call);
void say_check(Call *call);
void say_in_world(Call *call, Runner *runner);
void say_finish(Call *call);
void pause_world(Call *call, Runner *runner);
void set_speed(Call *call, Runner *runner);
void step_world(Call *call, Runner *runner);
void end_world(Call *call, Runner *runner);
void order_check(Call *call);
void order_world(Call *call, Runner *runner);

bool refuse_if_ended(Call *call, const Runner *runner);  // true once the call is answered

// In requests_drill.c.
void act_check(Call *call);
void act_in_world(Call *call, Runner *runner);

// In requests_library.c: making a world. The library's other requests are in library/.
bool refuse_new_world(Call *call, Throng__V1__Mode mode);
void create_check(Call *call);
void create_world(Call *call);
void create_finish(Call *call);

// In requests_review.c: those about recorded runs.
void list_runs(Call *call);
void open_run(Call *call);
void survey_run(Call *call);
void read_frames(Call *call);
void read_poses(Call *call);
void read_events(Call *call);
void inspect_run(Call *call);
void verify_recorded(Call *call);
void delete_run(Call *call);
void offer_download(Call *call);
