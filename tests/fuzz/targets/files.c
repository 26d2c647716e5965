#include "targets/files.h"

#include <unistd.h>

#include "base/embedded.h"
#include "base/text.h"
#include "data/input.h"
#include "scratch.h"
#include "storage/store.h"
#include "targets/promises.h"

extern const EmbeddedFiles fuzz_database;

static Scratch scratch;

static void remove_folder(void) { scratch_remove(&scratch); }

static void write_file(const char *name, ByteView bytes, Phrase *path) {
    if (!scratch.folder[0]) {
        scratch_create(&scratch);
        atexit(remove_folder);
    }
    *path = phrase_format("%s/%s", scratch.folder, name);
    FILE *file = fopen(path->text, "w");
    REQUIRE(file);
    REQUIRE(fwrite(bytes.data, 1, bytes.size, file) == bytes.size);
    REQUIRE(fclose(file) == 0);
}

const char *file_with(ByteView bytes) {
    static Phrase path;
    write_file("input", bytes, &path);
    return path.text;
}

const char *fresh_database(void) {
    static Phrase path;
    static Bytes upgraded;
    if (upgraded.count == 0) {
        const EmbeddedFile *old = fuzz_database.items;
        write_file("throng.db", (ByteView){(const uint8_t *)old->data, old->size}, &path);
        store_close(store_open(path.text, STORE_WRITE));
        REQUIRE(input_read_bytes(path.text, SIZE_MAX / 2, &upgraded, NULL) == STATUS_OK);
    }
    unlink(phrase_format("%s-wal", path.text).text);
    unlink(phrase_format("%s-shm", path.text).text);
    write_file("throng.db", bytes_view(upgraded), &path);
    return path.text;
}
