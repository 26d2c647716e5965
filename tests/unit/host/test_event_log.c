#include "base/random.h"
#include "fixture.h"

enum { ME = 7, OTHER_AVATAR = 8 };

static const Throng__V1__Scene scene = THRONG__V1__SCENE__INIT;
static const Hearer nobody, me = {.avatar_count = 1, .avatars = {{ME}}};

static void append_event(EventLog *log, uint64_t number, const char *name) {
    assert_true(event_log_append(
        log, &(StoredEvent){.tick = number, .number = number, .area = NO_AREA}, name, NULL));
}

// `witness` may be zero.
static void append_message(EventLog *log, uint64_t number, MessageType type, uint32_t witness) {
    KeptMessage message = {.speech = {.type = type,
                                      .audience = AUDIENCE_ONE,
                                      .source = {1},
                                      .destination = {2},
                                      .content = CONTENT_NONE},
                           .witness_count = witness != 0,
                           .witnesses = &(AgentId){witness},
                           .text = ""};
    StoredEvent event = {.tick = number, .number = number, .kind = EVENT_MESSAGE, .area = NO_AREA};
    assert_true(event_log_append(log, &event, NULL, &message));
}

typedef struct {
    ARRAY(uint64_t) numbers;
    uint64_t missed, missed_messages, through;
    uint32_t packets, named;
} Heard;

static void hear(const Throng__V1__Events *events, Heard *heard) {
    heard->missed += events->missed;
    heard->missed_messages += events->missed_messages;
    heard->packets++;
    for (size_t i = 0; i < events->n_events; i++) {
        assert_between(events->events[i]->number, heard->through + 1, events->through);
        assert_int_equal(events->events[i]->tick, events->events[i]->number);
        assert_true(ARRAY_PUSH(&heard->numbers, events->events[i]->number));
        heard->named += strcmp(events->events[i]->name, "Zoë") == 0;
    }
    heard->through = events->through;
}

static void read_to(EventLog *log, EventReader *reader, const Hearer *hearer, uint64_t last,
                    Heard *heard) {
    while (reader->after < last) {
        Bytes bytes = {0};
        assert_true(event_log_read(log, reader, hearer, 1, last, &bytes));
        if (bytes.count == 0) break;
        Throng__V1__ServerMessage *message =
            throng__v1__server_message__unpack(NULL, bytes.count, bytes.items);
        hear(message->events, heard);
        throng__v1__server_message__free_unpacked(message, NULL);
        free(bytes.items);
    }
    assert_int_equal(reader->after, last);
}

static void an_overrun_event_log_says_how_many_are_missed(void **state) {
    (void)state;
    enum { EXTRA = 1000, TOTAL = EVENT_LOG_CAPACITY + EXTRA, AFTER = 9 };
    EventLog *log = event_log_create(&scene);
    for (uint64_t number = 1; number <= TOTAL; number++)
        append_event(log, number, number % 128 ? NULL : "Zoë");

    Heard heard = {0};
    read_to(log, &(EventReader){.after = AFTER, .told = AFTER}, &nobody, TOTAL, &heard);
    assert_true(heard.missed == EXTRA - AFTER && heard.missed_messages == 0);
    assert_int_equal(heard.numbers.count, EVENT_LOG_CAPACITY);
    assert_int_equal(heard.named, EVENT_LOG_CAPACITY / 128);
    for (uint32_t i = 0; i < heard.numbers.count; i++)
        assert_int_equal(heard.numbers.items[i], EXTRA + 1 + i);
    free(heard.numbers.items);
    event_log_destroy(log);
}

static void old_events_go_but_the_newest_stay_whatever_their_age(void **state) {
    (void)state;
    enum { KEPT_S = 100, SECONDS = 400 };
    EventLog *log = event_log_create(&scene);
    uint64_t number = 0, through[SECONDS];
    // Ever more come in a second, so that the ring has to grow after it has wrapped round.
    for (uint32_t second = 0; second < SECONDS; second++) {
        event_log_age(log, 5000 + second, KEPT_S);
        for (uint32_t i = 0; i < second / 2; i++) append_event(log, ++number, "Zoë");
        through[second] = number;
    }
    Heard young = {0}, newest = {0};
    read_to(log, &(EventReader){0}, &nobody, number, &young);
    assert_between(young.missed, through[SECONDS - KEPT_S - 4], through[SECONDS - KEPT_S - 2]);
    assert_int_equal(young.named, number - young.missed);
    for (uint32_t i = 0; i < young.numbers.count; i++)
        assert_int_equal(young.numbers.items[i], young.missed + 1 + i);

    event_log_age(log, 1e6, KEPT_S);
    read_to(log, &(EventReader){0}, &nobody, number + 1, &newest);
    assert_int_equal(newest.numbers.count, EVENT_LOG_AGELESS);
    free(young.numbers.items);
    free(newest.numbers.items);
    event_log_destroy(log);
}

static void chatter_pushes_out_nothing_but_chatter(void **state) {
    (void)state;
    enum { EXTRA = 5000, TOTAL = 2 + EVENT_LOG_MESSAGE_CAPACITY + EXTRA };
    EventLog *log = event_log_create(&scene);
    append_event(log, 1, NULL);
    append_message(log, 2, MESSAGE_CHAT, ME);
    for (uint64_t number = 3; number <= TOTAL; number++)
        append_message(log, number, MESSAGE_CHAT, 0);

    Heard mine = {0}, all = {0};
    read_to(log, &(EventReader){0}, &me, TOTAL, &mine);
    assert_true(mine.numbers.count == 2 && mine.packets == 1 && mine.through == TOTAL);
    assert_true(mine.missed == 0 && mine.missed_messages == 0);
    read_to(log, &(EventReader){.filter.scope = SCOPE(ALL)}, &nobody, TOTAL, &all);
    assert_int_equal(all.numbers.count, TOTAL - EXTRA);
    assert_true(all.missed == 0 && all.missed_messages == EXTRA);
    free(mine.numbers.items);
    free(all.numbers.items);
    event_log_destroy(log);
}

static void a_reader_gets_what_passes_its_filter_in_order_and_once(void **state) {
    (void)state;
    enum { TOTAL = 20000 };
    Random random = {5};
    for (Throng__V1__MessageScope scope = SCOPE(PERCEIVED); scope <= SCOPE(NONE); scope++) {
        EventLog *log = event_log_create(&scene);
        EventReader reader = {.filter = {scope, .types = {1, {MESSAGE_WAVE}}}};
        Heard heard = {0}, expected = {0};
        for (uint64_t number = 1; number <= TOTAL; number++) {
            bool is_message = random_below(&random, 10) > 0;
            MessageType type = MESSAGE_WAVE + random_below(&random, 2);
            uint32_t witness = (uint32_t[]){0, ME, OTHER_AVATAR}[random_below(&random, 3)];
            if (is_message)
                append_message(log, number, type, witness);
            else
                append_event(log, number, NULL);
            bool is_in_scope = scope == SCOPE(ALL) || (scope == SCOPE(PERCEIVED) && witness == ME);
            if (!is_message || (is_in_scope && type == MESSAGE_WAVE))
                assert_true(ARRAY_PUSH(&expected.numbers, number));
            if (random_below(&random, 2000) == 0)
                read_to(log, &reader, &me,
                        number - random_below(&random, (uint32_t)(number - reader.after)), &heard);
        }
        read_to(log, &reader, &me, TOTAL, &heard);
        assert_int_equal(heard.numbers.count, expected.numbers.count);
        assert_memory_equal(heard.numbers.items, expected.numbers.items,
                            heard.numbers.count * sizeof(uint64_t));
        free(heard.numbers.items);
        free(expected.numbers.items);
        event_log_destroy(log);
    }
}

static void readers_in_step_share_no_message_and_no_erased_name(void **state) {
    (void)state;
    EventLog *log = event_log_create(&scene);
    StoredEvent joined = {.number = 1, .tick = 1, .kind = EVENT_JOINED, .agent = ME};
    assert_true(event_log_append(log, &joined, "Zoë", NULL));
    append_message(log, 2, MESSAGE_CHAT, ME);
    static const Hearer other = {.avatar_count = 1, .avatars = {{OTHER_AVATAR}}};
    const struct {
        const Hearer *hearer;
        uint64_t last;
        uint32_t count, named;
    } reads[] = {
        {&me, 2, 2, 1}, {&other, 2, 1, 1}, {&me, 1, 1, 1}, {&other, 1, 1, 1}, {&me, 1, 1, 0}};
    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        if (reads[i].named == 0) event_log_erase(log, (AgentId){ME});
        Heard heard = {0};
        read_to(log, &(EventReader){0}, reads[i].hearer, reads[i].last, &heard);
        assert_true(heard.numbers.count == reads[i].count && heard.named == reads[i].named);
        free(heard.numbers.items);
    }
    event_log_destroy(log);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(readers_in_step_share_no_message_and_no_erased_name),
        cmocka_unit_test(an_overrun_event_log_says_how_many_are_missed),
        cmocka_unit_test(old_events_go_but_the_newest_stay_whatever_their_age),
        cmocka_unit_test(chatter_pushes_out_nothing_but_chatter),
        cmocka_unit_test(a_reader_gets_what_passes_its_filter_in_order_and_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
