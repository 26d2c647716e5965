#include "jobs/training/training.h"

#include <math.h>
#include <time.h>

#include "jobs/training/lesson.h"
#include "jobs/training/outcome.h"

enum { PROGRESS_KIND = 0x7aa10000 + ENGINE_VERSION, MOST_CURVE_ROWS = 2000 };

// A checkpoint is taken after every round, unless that would save more than this in a second.
enum { CHECKPOINT_BYTES_PER_S = 8 << 20 };

// What a checkpoint holds.
typedef struct {
    Bytes state;
    LearningCurve curve;
    Round last;  // all zeros before the first
} Progress;

typedef struct {
    Job *job;
    Course course;
    TaskShared shared;
    Progress progress;
    time_t saved_s;
} Sitting;

static void describe_progress(Archive *archive, void *subject) {
    Progress *progress = subject;
    ARCHIVE_LIST(archive, progress->state);
    ARCHIVE_LIST(archive, progress->curve);
    ARCHIVE(archive, progress->last);
}

static Status save_progress(Sitting *it, Error *err) {
    time_t now_s = time(NULL);
    if (labs(now_s - it->saved_s) < it->progress.state.count / CHECKPOINT_BYTES_PER_S)
        return STATUS_OK;
    it->saved_s = now_s;
    Bytes bytes = {0};
    Status status = archive_save(describe_progress, &it->progress, PROGRESS_KIND, &bytes)
                        ? job_save_checkpoint(it->job, bytes_view(bytes), err)
                        : error_no_memory(err);
    free(bytes.items);
    return status;
}

static Status take_result(void *results, uint32_t index, TaskOutcome outcome, Error *err) {
    if (outcome.error) return error_set(err, STATUS_IO, "%s", outcome.error);
    return bytes_append((Bytes *)results + index, outcome.result.data, outcome.result.size)
               ? STATUS_OK
               : error_no_memory(err);
}

static Status map_tasks(void *context, const Bytes *tasks, uint32_t count, Bytes *results,
                        Error *err) {
    Sitting *it = context;
    ByteView *views = NEW(ByteView, count);
    if (!views) return error_no_memory(err);
    for (uint32_t i = 0; i < count; i++) views[i] = bytes_view(tasks[i]);
    JobMap map = {.shared = it->shared,
                  .tasks = views,
                  .count = count,
                  .take = take_result,
                  .context = results};
    Status status = job_map(it->job, &map, err);
    free(views);
    return status;
}

static Status start_or_resume(Sitting *it, Error *err) {
    ByteView saved = job_checkpoint(it->job);
    if (saved.size == 0)
        return it->course.trainer->begin(&it->course.lesson, (Farm){map_tasks, it},
                                         &it->progress.state, err);
    if (!archive_load(describe_progress, &it->progress, PROGRESS_KIND, saved.data, saved.size))
        return error_set(err, STATUS_IO, "the training's checkpoint is damaged");
    job_report(it->job, it->progress.last.done, it->progress.last.total);
    return STATUS_OK;
}

// A long training keeps every so many rounds, and its last.
static Status note_round(Sitting *it, Round round, Error *err) {
    const Trainer *trainer = it->course.trainer;
    it->progress.last = round;
    job_report(it->job, round.done, round.total);
    if (round.done % (round.total / MOST_CURVE_ROWS + 1) != 0 && round.done < round.total)
        return STATUS_OK;
    for (uint32_t i = 1; i < trainer->column_count; i++)
        job_add_point(it->job, trainer->columns[i], round.done, round.point[i]);
    if (trainer->column_count > 1 && isfinite(round.point[1]))
        job_note(it->job, "%s %.4g", trainer->columns[1], round.point[1]);
    return ARRAY_PUSH(&it->progress.curve, round) ? STATUS_OK : error_no_memory(err);
}

static Status run_round(Sitting *it, Error *err) {
    if (job_is_stopping(it->job)) return task_stopped(err);
    Round round = {0};
    for (uint32_t i = 0; i < TRAINER_MAX_COLUMNS; i++) round.point[i] = NAN;
    Status status = it->course.trainer->advance(&it->course.lesson, (Farm){map_tasks, it},
                                                &it->progress.state, &round, err);
    if (status == STATUS_OK) status = note_round(it, round, err);
    return status == STATUS_OK ? save_progress(it, err) : status;
}

static Status learn(Sitting *it, Error *err) {
    const Trainer *trainer = it->course.trainer;
    const Round *last = &it->progress.last;
    Learned learned = {0};
    Status status = start_or_resume(it, err);
    while (status == STATUS_OK && (last->done == 0 || last->done < last->total))
        status = run_round(it, err);
    if (status == STATUS_OK)
        status = trainer->finish(&it->course.lesson, (Farm){map_tasks, it}, &it->progress.state,
                                 &learned, err);
    if (status == STATUS_OK)
        status = training_conclude(it->job, trainer, &it->progress.curve, &learned, err);
    weights_release(learned.weights);
    return status;
}

static Status run(Job *job, Error *err) {
    Sitting it = {.job = job};
    Bytes shared = {0};
    Status status = course_from_job(job_def(job), &it.course, err);
    if (status == STATUS_OK && it.course.trainer->task)
        status = course_save(job_def(job), &shared, err);
    if (status == STATUS_OK) {
        it.shared = task_shared(bytes_view(shared));
        status = learn(&it, err);
    }
    free(it.progress.state.items);
    free(it.progress.curve.items);
    free(shared.items);
    lesson_free(&it.course.lesson);
    return status;
}

static Status check(const JobDef *def, Error *err) {
    Course course = {0};
    Status status = course_from_job(def, &course, err);
    if (status == STATUS_OK) status = course.trainer->check(&course.lesson, err);
    lesson_free(&course.lesson);
    return status;
}

// What a thread keeps between tasks.
typedef struct {
    Course course;
    void *bench;
} Pupil;

static void release(void *prepared) {
    Pupil *pupil = prepared;
    if (pupil->bench) pupil->course.trainer->close_bench(pupil->bench);
    lesson_free(&pupil->course.lesson);
    free(pupil);
}

static Status prepare(ByteView shared, void **out, Error *err) {
    Pupil *pupil = NEW(Pupil, 1);
    if (!pupil) return error_no_memory(err);
    Status status = course_load(shared, &pupil->course, err);
    if (status == STATUS_OK && !pupil->course.trainer->task)
        status = error_set(err, STATUS_INVALID, "this training has no tasks");
    if (status == STATUS_OK)
        status = pupil->course.trainer->open_bench(&pupil->course.lesson, &pupil->bench, err);
    if (status == STATUS_OK)
        *out = pupil;
    else
        release(pupil);
    return status;
}

static Status run_task(void *prepared, ByteView task, const atomic_bool *stop, Bytes *result,
                       Error *err) {
    (void)stop;  // a trainer's tasks are short
    Pupil *pupil = prepared;
    return pupil->course.trainer->task(pupil->bench, task.data, task.size, result, err);
}

const JobKind training_job = {.name = "train",
                              .unit = "rounds",
                              .check = check,
                              .run = run,
                              .prepare = prepare,
                              .release = release,
                              .task = run_task};
