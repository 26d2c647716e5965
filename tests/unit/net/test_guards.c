#include "base/random.h"
#include "base/text.h"
#include "host/packet.h"
#include "messages.h"
#include "net/access.h"
#include "net/addresses.h"
#include "net/websocket/wire_check.h"

static void only_names_of_this_machine_count_as_loopback(void **state) {
    (void)state;
    const char *ours[] = {"localhost",  "LocalHost:8420", "127.0.0.1:1",
                          "127.8.9.10", "[::1]",          "[::1]:80"};
    const char *others[] = {"",
                            "example.test",
                            "localhost.example.test",
                            "127.0.0.1.example.test",
                            "128.0.0.1",
                            "localhost:80@example.test",
                            "[::2]",
                            "[::1",
                            "localhost:80x",
                            ":80"};
    for (size_t i = 0; i < COUNT_OF(ours); i++) assert_true(access_host_is_loopback(ours[i]));
    for (size_t i = 0; i < COUNT_OF(others); i++) assert_false(access_host_is_loopback(others[i]));
}

static void a_host_cannot_break_out_of_a_header(void **state) {
    (void)state;
    assert_true(access_host_is_sound("lab-3.example.test:8420"));
    const char *unsound[] = {"a; script-src *", "a b", "a\r\nb", "*", "a/b", "a'"};
    for (size_t i = 0; i < COUNT_OF(unsound); i++) assert_false(access_host_is_sound(unsound[i]));
}

static void a_page_connects_from_the_same_host_or_an_allowed_origin(void **state) {
    (void)state;
    const char *allowed[] = {"http://localhost:5173/", "https://lab.example.test", NULL};
    const char *welcome[] = {"http://localhost:8420", "https://LOCALHOST:8420",
                             "http://localhost:5173", "https://lab.example.test"};
    const char *foreign[] = {"",
                             "null",
                             "http://localhost",
                             "http://localhost:84200",
                             "http://localhost:517",
                             "file://localhost:8420",
                             "https://lab.example",
                             "http://lab.example.test",
                             "https://lab.example.test.example.test"};
    for (size_t i = 0; i < COUNT_OF(welcome); i++)
        assert_true(access_origin_is_allowed(welcome[i], "localhost:8420", allowed));
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        assert_false(access_origin_is_allowed(foreign[i], "localhost:8420", allowed));
    assert_false(access_origin_is_allowed("http://", "", NULL));
}

static Bytes create_request(void) {
    Throng__V1__Scenario *scenario = YAML("name: Zoë");
    scenario->set = (char *[]){"seed=1", "name=#"};
    scenario->n_set = 2;
    Bytes bytes = {0};
    assert_true(message_append(
        &MESSAGE(ClientMessage, client_message,
                 .body_case = THRONG__V1__CLIENT_MESSAGE__BODY_REQUEST,
                 .request = REQUEST(CREATE_WORLD, create_world, CreateWorld, .scenario = scenario))
             ->base,
        &bytes));
    return bytes;
}

static WireVerdict check(const uint8_t *data, size_t size, Error *err) {
    return wire_check(&throng__v1__client_message__descriptor, data, size, err);
}

static void bad_text_is_found_however_deep_and_named(void **state) {
    (void)state;
    Bytes bytes = create_request();
    Error err;
    assert_int_equal(check(bytes.items, bytes.count, &err), WIRE_SOUND);
    uint8_t *mark = memchr(bytes.items, '#', bytes.count);
    *mark = 0xff;
    assert_int_equal(check(bytes.items, bytes.count, &err), WIRE_BAD_TEXT);
    assert_contains(err.message, "Scenario.set has an invalid character at byte 5");
    *mark = 0;
    assert_int_equal(check(bytes.items, bytes.count, &err), WIRE_BAD_TEXT);
    assert_contains(err.message, "Scenario.set has a zero at byte 5");
    for (size_t size = 1; size < bytes.count; size++)
        assert_int_equal(check(bytes.items, size, &err), WIRE_MALFORMED);
    free(bytes.items);
}

static void unknown_fields_pass_but_not_in_any_number(void **state) {
    (void)state;
    static uint8_t fields[2 * (WIRE_MAX_FIELDS + 1)];
    memset(fields, 15 << 3, sizeof fields);
    Error err;
    assert_int_equal(check(fields, sizeof fields - 2, &err), WIRE_SOUND);
    assert_int_equal(check(fields, sizeof fields, &err), WIRE_MALFORMED);
    assert_contains(err.message, "more than 4096 fields");
}

static void assert_texts_are_utf8(const Throng__V1__ClientMessage *message, uint32_t *checked) {
    if (message->body_case != THRONG__V1__CLIENT_MESSAGE__BODY_REQUEST ||
        message->request->body_case != THRONG__V1__REQUEST__BODY_CREATE_WORLD)
        return;
    const Throng__V1__Scenario *scenario = message->request->create_world->scenario;
    for (size_t i = 0; scenario && i < scenario->n_set; i++, ++*checked)
        assert_true(text_is_utf8(scenario->set[i], strlen(scenario->set[i])));
}

static void whatever_passes_the_check_unpacks_to_sound_text(void **state) {
    (void)state;
    Random random = {5};
    uint32_t checked = 0;
    for (int round = 0; round < 20000; round++) {
        Bytes bytes = create_request();
        for (uint32_t n = 1 + random_below(&random, 3); n > 0; n--) {
            uint32_t at = random_below(&random, bytes.count);
            bytes.items[at] = (uint8_t)random_next(&random);
        }
        Throng__V1__ClientMessage *message =
            check(bytes.items, bytes.count, NULL) == WIRE_SOUND
                ? throng__v1__client_message__unpack(NULL, bytes.count, bytes.items)
                : NULL;
        if (message) {
            assert_texts_are_utf8(message, &checked);
            throng__v1__client_message__free_unpacked(message, NULL);
        }
        free(bytes.items);
    }
    assert_true(checked > 1000);
}

static void links_take_the_address_that_people_in_the_room_can_reach(void **state) {
    (void)state;
    const Interface all[] = {{"docker0", "172.17.0.1"},
                             {"tun0", "10.8.0.2"},
                             {"eth1", "169.254.3.4"},
                             {"eth0", "10.1.2.3"},
                             {"wlan0", "192.168.1.20"}};
    const char *const cases[][2] = {
        {"wlan0", "192.168.1.20"}, {"tun0", "10.1.2.3"}, {"", "10.1.2.3"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        HostNames names = {0};
        addresses_rank(all, COUNT_OF(all), cases[i][0], &names);
        assert_int_equal(names.count, COUNT_OF(all));
        assert_string_equal(names.items[0], cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_names_of_this_machine_count_as_loopback),
        cmocka_unit_test(a_host_cannot_break_out_of_a_header),
        cmocka_unit_test(a_page_connects_from_the_same_host_or_an_allowed_origin),
        cmocka_unit_test(links_take_the_address_that_people_in_the_room_can_reach),
        cmocka_unit_test(bad_text_is_found_however_deep_and_named),
        cmocka_unit_test(unknown_fields_pass_but_not_in_any_number),
        cmocka_unit_test(whatever_passes_the_check_unpacks_to_sound_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
