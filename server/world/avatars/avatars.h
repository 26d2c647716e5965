// The bodies of people who take part: how they join, move, act and fare.
#pragma once

#include "world/world_parts.h"

// avatars.c
uint32_t avatars_find(const World *world, AgentId id);  // its index, or their count
Status avatars_require(World *world, AgentId id, Avatar **out, Error *err);
uint32_t avatars_row(const World *world, const Avatar *avatar);  // between ticks, by a search
const RulesDef *avatars_rules(const World *world, const Avatar *avatar);
float avatars_top_speed_mps(const World *world, const Avatar *avatar, uint32_t row);
bool avatars_any_unnoticed(const World *world);
void avatars_mark(World *world, const Avatar *avatar);  // its row, as solid or noticed
void avatars_forget_caches(World *world);
Status avatars_wish(World *world, Error *err);  // also shows the wish to the agents, in `body`

// Between ticks: puts it somewhere else, standing.
void avatars_put(World *world, Avatar *avatar, Vec2 at_m);

// moves.c: after the agents have moved
void avatars_move(World *world);

// An agent takes its step again as a solid body, which `slides`, or else stays where it was.
void agent_step_again(World *world, uint32_t row, bool slides);

// jostle.c: the velocity at which an avatar goes among other avatars
Vec2 jostle_velocity(const World *world, Avatar *avatar, uint32_t row);

// contacts.c: after all have moved
void contacts_note(World *world);

// joining.c
Status joining_join(World *world, const Command *command, AgentId *out, Error *err);
Status joining_leave(World *world, Avatar *avatar);
Status joining_assign(World *world, const Command *command, Error *err);
Status joining_set_body(World *world, const Command *command, Error *err);

// lodging.c: places for avatars. `self` is one that is in the world already, or NULL. Each is
// STATUS_FULL if there is no room.
Status lodging_near(World *world, const Avatar *self, Vec2 wanted_m, float within_m, Vec2 *out,
                    Error *err);
Status lodging_at_start(World *world, const Avatar *self, uint32_t team, Vec2 *out, Error *err);

// One who asks for a place without room gets the nearest that has it, up to this far away.
#define FARTHEST_JOIN_M 5.0f

// actions.c and teleport.c
Status actions_do(World *world, Avatar *avatar, const Command *command, Error *err);
Status teleport_avatar(World *world, Avatar *avatar, const Command *command, Error *err);

// conduct.c
Conduct *conducts_find(const World *world, uint32_t id);  // NULL for one that is no avatar
void conducts_start(World *world, const Avatar *avatar);  // afresh; there must be room for it
void conducts_note_way(World *world, uint32_t id, float length_m);

bool conducts_is_out(const Site *site, Vec2 at_m);
void conducts_note_alarm(World *world);
void conducts_note_tick(World *world);

// riding.c
uint32_t riding_vehicle(const World *world, const Avatar *avatar);           // its id, or zero
Status riding_board(World *world, Avatar *avatar, uint32_t id, Error *err);  // zero for the nearest
Status riding_alight(World *world, Avatar *avatar, Error *err);
void riding_end(World *world, const Avatar *avatar);  // of any; the caller moves the avatar
void riding_carry(World *world);                      // after the vehicles have moved
