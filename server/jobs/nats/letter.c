#include "jobs/nats/letter.h"

#include <inttypes.h>
#include <pthread.h>
#include <string.h>

#include "base/maths.h"
#include "world/def.h"

enum { MOST_PIECE = 512 << 10, ANSWER_MS = 5000 };

static Phrase version;

static void name_version(void) {
    version = phrase_format("%d-%s", ENGINE_VERSION, THRONG_VERSION);
    for (char *dot; (dot = strchr(version.text, '.'));) *dot = '_';
}

const char *letter_version(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, name_version);
    return version.text;
}

Phrase letter_mailbox(uint64_t job) { return phrase_format("throng.job.%" PRIx64, job); }

Phrase letter_broadcast(void) { return phrase_format("throng.jobs.%s", letter_version()); }

ByteView letter_piece(const NatsLink *link, ByteView whole, uint64_t offset) {
    if (offset >= whole.size) return (ByteView){0};
    int64_t room = natsConnection_GetMaxPayload(link->connection) - (int64_t)sizeof(Letter);
    size_t most = (size_t)CLAMP(room, 1, MOST_PIECE);
    return (ByteView){whole.data + offset, MIN(whole.size - offset, most)};
}

static bool seal(const Letter *letter, ByteView piece, Bytes *out) {
    return bytes_append(out, letter, sizeof *letter) &&
           (piece.size == 0 || bytes_append(out, piece.data, piece.size));
}

void letter_send(const NatsLink *link, const char *subject, const Letter *letter, ByteView piece) {
    Bytes sealed = {0};
    if (link_is_up(link) && seal(letter, piece, &sealed))
        natsConnection_Publish(link->connection, subject, sealed.items, (int)sealed.count);
    free(sealed.items);
}

natsMsg *letter_ask(const NatsLink *link, const Letter *letter, ByteView piece) {
    Bytes sealed = {0};
    natsMsg *answer = NULL;
    if (link_is_up(link) && seal(letter, piece, &sealed))
        natsConnection_Request(&answer, link->connection, letter_mailbox(letter->job).text,
                               sealed.items, (int)sealed.count,
                               MAX(ANSWER_MS, link_beats_ms(link, 5)));
    free(sealed.items);
    return answer;
}

bool letter_bounces(const NatsLink *link, const Letter *letter) {
    natsMsg *answer = NULL;
    natsStatus outcome =
        natsConnection_Request(&answer, link->connection, letter_mailbox(letter->job).text, letter,
                               sizeof *letter, link_beats_ms(link, 0.1));
    natsMsg_Destroy(answer);
    return outcome == NATS_NO_RESPONDERS;
}

bool letter_read(const natsMsg *message, Letter *letter, ByteView *piece) {
    size_t size = message ? (size_t)natsMsg_GetDataLength(message) : 0;
    if (size < sizeof *letter) return false;
    const uint8_t *data = (const uint8_t *)natsMsg_GetData(message);
    memcpy(letter, data, sizeof *letter);
    letter->kind[sizeof letter->kind - 1] = '\0';
    *piece = (ByteView){data + sizeof *letter, size - sizeof *letter};
    return true;
}
