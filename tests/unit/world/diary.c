#include "diary.h"

static Diary the_diary;

int diary_close(void **state) {
    (void)state;
    world_destroy(the_diary.world);
    the_diary.world = NULL;
    the_diary.count = the_diary.message_count = 0;
    return 0;
}

Diary *diary_open(const char *source, const char *set) {
    diary_close(NULL);
    the_diary.world = fixture_world(source, set);
    return &the_diary;
}

static void note_messages(Diary *diary) {
    const Messages *messages = world_messages(diary->world);
    for (uint32_t i = 0; i < messages->list.count; i++) {
        Span witnesses = messages->list.items[i].witnesses;
        diary->messages[diary->message_count++] =
            (Entry){messages->list.items[i], fixture_time_s(diary->world),
                    witnesses.count > 0
                        ? messages->avatars.items[witnesses.first + witnesses.count - 1].value
                        : 0};
    }
}

void diary_run(Diary *diary, double seconds) {
    double until_s = fixture_time_s(diary->world) + seconds - 1e-9;
    do {
        fixture_step(diary->world, 1);
        uint32_t count;
        const Event *events = world_events(diary->world, &count);
        assert_between(diary->count + count, 0, DIARY_MAX_EVENTS);
        for (uint32_t i = 0; i < count; i++) diary->events[diary->count++] = events[i];
        note_messages(diary);
    } while (world_progress(diary->world) == WORLD_RUNNING &&
             fixture_time_s(diary->world) < until_s);
}

void diary_run_to_end(Diary *diary, double within_s) {
    diary_run(diary, within_s);
    if (world_progress(diary->world) == WORLD_RUNNING)
        fail_with("%u are still on their way at %g s", world_counts(diary->world).travelling,
                  fixture_time_s(diary->world));
}

void diary_order(Diary *diary, Command command) { fixture_apply(diary->world, command); }

uint32_t diary_area(const Diary *diary, const char *name) {
    const WorldDef *def = world_def(diary->world);
    for (uint32_t i = 0; i < def->area_count; i++)
        if (def->areas[i].name && strcmp(def->areas[i].name, name) == 0) return i;
    fail_with("there is no area %s", name);
}

uint32_t diary_count(const Diary *diary, EventKind kind, const char *area) {
    uint32_t count = 0;
    for (const Event *event = diary->events; event < diary->events + diary->count; event++)
        count += event->kind == kind && (!area || event->area == diary_area(diary, area));
    return count;
}

static const Event *first_event(const Diary *diary, EventKind kind, uint32_t agent) {
    for (const Event *event = diary->events; event < diary->events + diary->count; event++)
        if (event->kind == kind && (agent == 0 || event->agent.value == agent)) return event;
    return NULL;
}

const Event *diary_find(const Diary *diary, EventKind kind, uint32_t agent) {
    const Event *event = first_event(diary, kind, agent);
    if (!event) fail_with("agent %u has no event of kind %d", agent, kind);
    return event;
}

double diary_time_s(const Diary *diary, EventKind kind, uint32_t agent) {
    const Event *event = first_event(diary, kind, agent);
    return event ? (double)event->tick / world_def(diary->world)->tick_rate_hz : INFINITY;
}

static bool is_such(const Entry *entry, MessageType type, Outcome outcome, uint32_t source) {
    return entry->message.speech.type == type && entry->message.outcome == outcome &&
           (source == 0 || entry->message.speech.source.value == source);
}

uint32_t diary_count_said(const Diary *diary, MessageType type, Outcome outcome, uint32_t source) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < diary->message_count; i++)
        count += is_such(&diary->messages[i], type, outcome, source);
    return count;
}

const Entry *diary_find_said(const Diary *diary, MessageType type, Outcome outcome,
                             uint32_t source) {
    for (uint32_t i = 0; i < diary->message_count; i++)
        if (is_such(&diary->messages[i], type, outcome, source)) return &diary->messages[i];
    fail_with("%u has said no %s with outcome %d", source, message_type_name(type), outcome);
}

const Entry *diary_await(Diary *diary, MessageType type, Outcome outcome, uint32_t source,
                         double within_s) {
    double until_s = fixture_time_s(diary->world) + within_s;
    for (uint32_t i = diary->message_count; fixture_time_s(diary->world) < until_s;) {
        diary_run(diary, 0);
        for (; i < diary->message_count; i++)
            if (is_such(&diary->messages[i], type, outcome, source)) return &diary->messages[i];
    }
    fail_with("%u says no %s with outcome %d by %g s", source, message_type_name(type), outcome,
              until_s);
}

void diary_say(Diary *diary, AgentId avatar, uint32_t to, MessageType type, Content content) {
    diary_order(diary, (Command){.kind = COMMAND_SAY,
                                 .agent = avatar,
                                 .subject = to,
                                 .value = type,
                                 .content = content});
}
