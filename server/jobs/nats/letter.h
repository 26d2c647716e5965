// What jobs and workers say to each other: a Letter, and then a piece of some bytes. Only builds of
// one version share a queue, so the layout is the machine's own.
//
//   throng.task.VERSION.JOB.TICKET   TASKS, which JetStream keeps until a worker acknowledges it
//   throng.job.JOB                   from workers to one job
//   throng.jobs.VERSION              OPEN, from each job to all workers
#pragma once

#include "base/text.h"
#include "jobs/kind.h"
#include "jobs/nats/link.h"

typedef enum {
    LETTER_TASKS = 1,   // with their pack, if that fits in one piece
    LETTER_OPEN,        // the job lives, and wants no task before `ticket`
    LETTER_GET_SHARED,  // asks for the piece at `offset`
    LETTER_GET_TASKS,
    LETTER_WORKING,
    LETTER_ALONE,    // asks leave to run tasks that may have killed workers
    LETTER_BACK,     // the worker gives them up, through no fault of theirs
    LETTER_RESULTS,  // a piece of the pack of outcomes: those of the first tasks, or of all
    LETTER_YES,      // the answers to whatever asks for one
    LETTER_NO,
} LetterType;

enum { LETTER_SUSPECT_LOSSES = 2 };  // tasks that were lost so often run alone

typedef struct {
    uint32_t type;
    uint32_t losses;              // TASKS: how often they have vanished while a worker had them
    uint64_t job;                 // an executor's random number
    uint64_t ticket, count;       // the number of the first task in the job, and how many there are
    uint64_t offset, size, hash;  // where the piece belongs, in how many bytes, and their hash
    uint64_t shared_size, shared_hash;
    double took_s;  // RESULTS
    char kind[32];
} Letter;

const char *letter_version(void);  // "3-0_1_0": the engine and the release, fit for a subject
Phrase letter_mailbox(uint64_t job);
Phrase letter_broadcast(void);

// As much from `offset` on as the server takes in one message.
ByteView letter_piece(const NatsLink *link, ByteView whole, uint64_t offset);

// Any letter may be lost, so one that cannot be sent is no different.
void letter_send(const NatsLink *link, const char *subject, const Letter *letter, ByteView piece);

// Sends it to its job. Gives the answer, which is the caller's to destroy, or NULL.
natsMsg *letter_ask(const NatsLink *link, const Letter *letter, ByteView piece);

// True if NATS itself says that nobody takes the letter, as when its job's process has died.
bool letter_bounces(const NatsLink *link, const Letter *letter);

// False for NULL, and for what is no letter. `piece` points into the message.
bool letter_read(const natsMsg *message, Letter *letter, ByteView *piece);
