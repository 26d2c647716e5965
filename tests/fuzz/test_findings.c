// Gives each file of findings/TARGET/ to that target. With arguments, TARGET FILE..., it takes
// those.
#include <glob.h>
#include <libgen.h>
#include <unistd.h>

#include "check.h"
#include "data/input.h"
#include "targets/targets.h"

enum { MOST_BYTES = 64 << 20 };

static void replay(const char *name, const char *path) {
    const FuzzTarget *target = fuzz_target_find(name);
    if (!target) fail_with("%s: there is no target '%s'", path, name);
    Bytes bytes = {0};
    Error err;
    assert_ok(input_read_bytes(path, MOST_BYTES, &bytes, &err), err);
    uint8_t *exact = NEW(uint8_t, bytes.count);  // so that a sanitizer sees where it ends
    assert_non_null(exact);
    if (bytes.count > 0) memcpy(exact, bytes.items, bytes.count);
    print_message("%s\n", path);
    target->run((ByteView){exact, bytes.count});
    free(exact);
    free(bytes.items);
}

static void no_finding_shows_its_fault_again(void **state) {
    (void)state;
    glob_t found;
    assert_int_equal(glob("*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *folder = strdup(found.gl_pathv[i]);
        replay(dirname(folder), found.gl_pathv[i]);
        free(folder);
    }
    globfree(&found);
}

static void every_target_takes_an_empty_input(void **state) {
    (void)state;
    for (uint32_t i = 0; i < fuzz_target_count; i++) replay(fuzz_targets[i].name, "/dev/null");
}

int main(int argc, char **argv) {
    for (int i = 2; i < argc; i++) replay(argv[1], argv[i]);
    if (argc > 1) return 0;
    if (chdir(FINDINGS) != 0) return 1;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_finding_shows_its_fault_again),
        cmocka_unit_test(every_target_takes_an_empty_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
