// libFuzzer's way in: fuzzer --target=NAME [its own arguments]. Without a target it lists them all.
#include <stdio.h>
#include <string.h>
#include <xxhash.h>

#include "base/text.h"
#include "targets/targets.h"

static const FuzzTarget *target;
static const char *artifact_prefix = "";
static ByteView present;

static const char *after(const char *prefix, const char *text) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
void __ubsan_on_report(void);  // NOLINT(bugprone-reserved-identifier)

int LLVMFuzzerInitialize(int *argc, char ***argv) {
    for (int i = 1; i < *argc; i++) {
        const char *name = after("--target=", (*argv)[i]);
        const char *prefix = after("-artifact_prefix=", (*argv)[i]);
        if (name) target = fuzz_target_find(name);
        if (prefix) artifact_prefix = prefix;
    }
    if (target) return 0;
    for (const FuzzTarget *it = fuzz_targets; it < fuzz_targets + fuzz_target_count; it++)
        printf("%s\t%s\t%s\n", it->name, it->sources, it->summary);
    exit(*argc > 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    present = (ByteView){data, size};
    target->run(present);
    return 0;
}

// Undefined behaviour is reported once for each place, and the search goes on. This keeps the
// input.
void __ubsan_on_report(void) {  // NOLINT(bugprone-reserved-identifier)
    if (!artifact_prefix[0]) return;
    unsigned long long hash = XXH3_64bits(present.data, present.size);
    FILE *file = fopen(phrase_format("%sundefined-%016llx", artifact_prefix, hash).text, "w");
    if (!file) return;
    fwrite(present.data, 1, present.size, file);
    fclose(file);
}
