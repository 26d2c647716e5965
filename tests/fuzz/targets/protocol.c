// The messages of the protocol, and its frame codec.
#include "cli/ctl/script.h"
#include "cli/message_json.h"
#include "codec/block.h"
#include "messages.h"
#include "net/websocket/wire_check.h"
#include "targets/files.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/stage.h"
#include "targets/targets.h"

// A mutation changes one message of a series, and the others only cost time.
enum { MOST_MESSAGES = 4, MOST_WORDS = 32, MOST_ROWS_TO_ENCODE = 10000 };

// The first world of `requests`. The seeds use its names.
static const char house[] =
    "walkable: POLYGON ((0 0, 16 0, 16 8, 0 8, 0 0))\n"
    "doors: [{name: gate, across: [[3, 0], [3, 8]]}]\n"
    "areas: {street: 'POLYGON ((0 0, 1 0, 1 8, 0 8, 0 0))'}\n"
    "populations: [{name: crowd, at: [[9, 2], [12, 6]], journey: street}]\n";

void fuzz_wire(ByteView input) {
    Error err = {0};
    WireVerdict verdict =
        wire_check(&throng__v1__client_message__descriptor, input.data, input.size, &err);
    is_accepted(verdict == WIRE_SOUND ? STATUS_OK : STATUS_INVALID, &err);
    if (verdict == WIRE_MALFORMED) return;
    Throng__V1__ClientMessage *message =
        throng__v1__client_message__unpack(NULL, input.size, input.data);
    if (!message) return;
    json_t *json = message_json(&message->base);
    REQUIRE(json || verdict == WIRE_BAD_TEXT);  // Jansson takes only UTF-8
    json_decref(json);
    throng__v1__client_message__free_unpacked(message, NULL);
}

void fuzz_requests(ByteView input) {
    Stage stage;
    stage_open(&stage, fresh_database());
    stage_ask(&stage, REQUEST(CREATE_WORLD, create_world, CreateWorld, .scenario = YAML(house),
                              .mode = THRONG__V1__MODE__MODE_LOCKSTEP));
    stage_ask(&stage, REQUEST(JOIN, join, Join, .world = 1, .at_m = VECTOR(8, 4)));
    REQUIRE(host_world_count(stage.host) == 1);
    Bytes part = {0};
    for (int i = 0; i < MOST_MESSAGES && input_next_part(&input, &part); i++)
        stage_receive(&stage, bytes_view(part));
    free(part.items);
    stage_ask(&stage, REQUEST(STEP_WORLD, step_world, StepWorld, .world = 1, .ticks = 2));
    stage_close(&stage);
}

static void check_same_rows(const BlockRows *a, const BlockRows *b) {
    REQUIRE(a->count == b->count && a->columns == b->columns);
    for (uint32_t row = 0; row < a->count; row++) {
        REQUIRE(a->id[row] == b->id[row] && a->id[row] > (row > 0 ? a->id[row - 1] : 0));
        FOR_COLUMNS (column, a->columns) REQUIRE(a->values[column][row] == b->values[column][row]);
    }
}

// Whatever is decoded is encoded again, and must come out the same.
void fuzz_blocks(ByteView input) {
    BlockStream *decoder = block_stream_create(), *encoder = block_stream_create();
    BlockStream *again = block_stream_create();
    REQUIRE(decoder && encoder && again);
    BlockBuffer block = {0};
    for (Bytes part = {0}; input_next_part(&input, &part); block.size = 0) {
        if (!block_decode(decoder, part.items, part.count)) continue;
        const BlockRows *rows = block_stream_rows(decoder);
        if (rows->count > MOST_ROWS_TO_ENCODE) continue;
        REQUIRE((part.count % 2 ? block_encode : block_encode_compact)(encoder, rows, &block));
        REQUIRE(block_decode(again, block.data, block.size));
        check_same_rows(rows, block_stream_rows(again));
    }
    free(block.data);
    block_stream_destroy(decoder);
    block_stream_destroy(encoder);
    block_stream_destroy(again);
}

// A word on each line. An @ would name a file.
void fuzz_ctl(ByteView input) {
    char *text = input_text(input), *rest = text;
    bool is_fit = !strchr(text, '@') && text_is_utf8(text, strlen(text));
    const char *words[MOST_WORDS];
    int count = 0;
    while (rest && count < MOST_WORDS) words[count++] = strsep(&rest, "\n");
    Script script = {0};
    Error err = {0};
    if (is_fit && is_accepted(script_read(words, count, &script, &err), &err))
        for (uint32_t i = 0; i < script.count; i++) {
            Bytes packed = {0};
            REQUIRE(message_append(&script.items[i].message->base, &packed));
            free(packed.items);
        }
    script_clear(&script);
    free(text);
}
