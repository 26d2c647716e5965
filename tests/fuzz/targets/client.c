// What the C client gets from a server.
#include "src/tiles.h"
#include "src/websocket.h"
#include "targets/input.h"
#include "targets/promises.h"
#include "targets/targets.h"

static void take_frame(Tiles *tiles, const uint8_t *data, size_t size) {
    Throng__V1__Packed *packed = throng__v1__packed__unpack(NULL, size, data);
    if (!packed) return;
    if (throng_tiles_apply(tiles, packed, 1)) REQUIRE(throng_tiles_merge(tiles, 0, 0));
    throng__v1__packed__free_unpacked(packed, NULL);
}

// Each part is what one read of the socket gives, and each message in them is a throng.v1.Packed.
void fuzz_client(ByteView input) {
    WebSocket socket = {.stream.fd = -1, .accept = "accepted"};
    Tiles tiles = {0};
    ThrongError err;
    ThrongStatus status = THRONG_OK;
    for (Bytes part = {0}; input_next_part(&input, &part);) {
        REQUIRE(throng_append(&socket.stream.in, part.items, part.count));
        const uint8_t *message = NULL;
        size_t size = 0;
        while (status == THRONG_OK &&
               (status = throng_websocket_next(&socket, &message, &size, &err)) == THRONG_OK &&
               message)
            take_frame(&tiles, message, size);
    }
    throng_tiles_clear(&tiles);
    throng_websocket_drop(&socket);
}
