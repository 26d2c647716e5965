#include "targets/letters.h"

#include <string.h>

#include "host/sweep/sweep.h"
#include "host/sweep/table.h"
#include "jobs/nats/crew.h"
#include "jobs/nats/dispatch.h"
#include "targets/input.h"
#include "targets/promises.h"

enum { ROW_COUNT = 4, MOST_MESSAGES = 16 };

static const char spec[] =
    "{\"scenario\": \"hall\", \"seeds\": 2, \"keys\": [\"a\"], \"settings\": [[\"2\"], [\"3\"]],"
    " \"figures\": [{\"name\": \"evacuation_s\", \"label\": \"Time\", \"main\": true}]}";

// A letter without a hash gets the size and the hash of its piece.
static natsMsg *message_of(Bytes part) {
    Letter letter = {.hash = 1};
    if (part.count >= sizeof letter) memcpy(&letter, part.items, sizeof letter);
    if (letter.hash == 0) {
        letter.size = part.count - sizeof letter;
        letter.hash = task_shared((ByteView){part.items + sizeof letter, letter.size}).hash;
        memcpy(part.items, &letter, sizeof letter);
    }
    natsMsg *message = NULL;
    REQUIRE(natsMsg_Create(&message, "job", "worker", (const char *)part.items, (int)part.count) ==
            NATS_OK);
    return message;
}

static void write_results(const SweepTable *table) {
    SweepView view;
    Bytes bytes = {0};
    REQUIRE(view_create(table, (Texts){0}, true, &view, NULL) == STATUS_OK);
    REQUIRE(table_write_csv(table, &bytes, NULL) == STATUS_OK);
    REQUIRE(table_write_rows_file(table, &bytes, NULL) == STATUS_OK);
    REQUIRE(view_write_csv(&view, &bytes, NULL) == STATUS_OK);
    REQUIRE(view_write_json(&view, 1, true, &bytes, NULL) == STATUS_OK);
    free(bytes.items);
}

void try_letters(ByteView input) {
    static bool is_open;  // the library has a thread that frees messages
    if (!is_open) REQUIRE(is_open = nats_Open(-1) == NATS_OK);
    SweepTable table = {0};
    json_t *json = json_loads(spec, 0, NULL);
    REQUIRE(table_create(json, &table, NULL) == STATUS_OK && table.row_count == ROW_COUNT);
    json_decref(json);
    ByteView tasks[ROW_COUNT] = {0};
    TaskBatch batch = {.kind = &sweep_kind,
                       .shared = task_shared((ByteView){(const uint8_t *)spec, sizeof spec}),
                       .tasks = tasks,
                       .count = ROW_COUNT,
                       .take = table_take,
                       .context = &table};
    static const TaskQueue unconnected;
    // Tasks that are so quick go out together.
    Dispatch dispatch = {.queue = &unconnected, .batch = &batch, .task_s = 0.003};
    Error err = {0};
    Status status = dispatch_fill(&dispatch, 1, &err);
    Bytes part = {0};
    for (int i = 0;
         i < MOST_MESSAGES && is_accepted(status, &err) && input_next_part(&input, &part); i++) {
        natsMsg *message = message_of(part);
        Peer peer;
        if (peer_read(message, &peer)) REQUIRE(text_is_utf8(peer.name, strlen(peer.name)));
        status = dispatch_read(&dispatch, message, &err);
        natsMsg_Destroy(message);
    }
    if (dispatch_is_done(&dispatch)) write_results(&table);
    free(part.items);
    dispatch_free(&dispatch);
    table_free(&table);
}
