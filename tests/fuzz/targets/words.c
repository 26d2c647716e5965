// Short texts that come from a browser, a link or a command line. Each parser gets the whole input.
#include <string.h>

#include "host/access/short_code.h"
#include "host/people/identity.h"
#include "jobs/nats/link.h"
#include "learn/settings.h"
#include "net/access.h"
#include "scenario/trained/names.h"
#include "src/endpoint.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"

static bool fits_in_header(const char *text) { return !strpbrk(text, " \t\r\n"); }

static void try_headers(const char *text) {
    if (access_host_is_loopback(text)) REQUIRE(access_host_is_sound(text));
    if (access_host_is_sound(text) || access_origin_is_sound(text)) REQUIRE(fits_in_header(text));
    if (access_origin_is_allowed(text, "lab:1", (const char *[]){"https://study.example/", NULL}))
        REQUIRE(strcasecmp(text, "http://lab:1") == 0 || strcasecmp(text, "https://lab:1") == 0 ||
                strcasecmp(text, "https://study.example") == 0 ||
                strcasecmp(text, "https://study.example/") == 0);
}

// They are only read: no name is resolved.
static void try_urls(const char *text) {
    Endpoint endpoint = {0};
    if (throng_endpoint_read(text, &endpoint, &(bool){false}))
        REQUIRE(fits_in_header(endpoint.authority) && fits_in_header(endpoint.path));
    Phrase place;
    Error err = {0};
    if (is_accepted(link_read_url(text, &place, &err), &err)) REQUIRE(!strchr(place.text, '@'));
}

static void try_codes(const char *text) {
    ShortCode code, again;
    if (short_code_read(text, &code))
        REQUIRE(short_code_read(code.text, &again) && strcmp(code.text, again.text) == 0);
    Error err = {0};
    is_accepted(code_parse(text, &(Code){0}, &err), &err);
}

static void try_training(const char *text) {
    Error err = {0};
    is_accepted(model_ref_parse(text, &(ModelRef){0}, &err), &err);
    for (const Trainer *const *it = trainers; *it; it++) {
        Lesson lesson = lesson_default(*it);
        if (is_accepted(settings_apply(*it, text, &lesson, &err), &err)) {
            json_t *json = settings_to_json(*it, &lesson);
            REQUIRE(settings_from_json(*it, json, &lesson, NULL) == STATUS_OK);
            json_decref(json);
        }
        lesson_free(&lesson);
    }
}

void fuzz_words(ByteView input) {
    char *text = input_text(input);
    try_headers(text);
    try_urls(text);
    try_codes(text);
    if (text_is_utf8(text, strlen(text))) try_training(text);
    free(text);
}
