#include "host/people/identity.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "host/secret.h"

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

static const char *const device_names[] = {"", "keyboard", "touch", "headset"};

Status code_parse(const char *text, Code *out, Error *err) {
    size_t size = strlen(text);
    if (size > CODE_MAX_BYTES)
        return error_set(err, STATUS_INVALID, "the code is %zu bytes long; need %d at most", size,
                         CODE_MAX_BYTES);
    if (strspn(text, ALPHANUMERIC) == 0 || strspn(text, ALPHANUMERIC "-_.") < size)
        return error_set(err, STATUS_INVALID,
                         "a participant's code starts with a letter or a digit, and has only those "
                         "and \"-\", \"_\" and \".\"");
    snprintf(out->text, sizeof out->text, "%s", text);
    return STATUS_OK;
}

// The chance that any two of 10,000 are the same is 1 in 5,000.
Code code_generate(void) {
    static const char unmistakable[] = "23456789BCDFGHJKMNPQRSTVWXZ";
    Code code = {"P-"};
    for (int i = 2; i < 10; i++) code.text[i] = unmistakable[secret_below(sizeof unmistakable - 1)];
    return code;
}

Status device_check(Throng__V1__Device device, Error *err) {
    if ((size_t)device < COUNT_OF(device_names)) return STATUS_OK;
    return error_set(err, STATUS_INVALID, "this server knows no device %d", (int)device);
}

const char *device_name(Throng__V1__Device device) { return device_names[device]; }

Throng__V1__Device device_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(device_names); i++)
        if (strcmp(device_names[i], name) == 0) return (Throng__V1__Device)i;
    return THRONG__V1__DEVICE__DEVICE_UNSPECIFIED;
}
