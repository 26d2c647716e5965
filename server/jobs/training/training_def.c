// What a user asks for, as a job's definition.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "analysis/shell_word.h"
#include "data/json_text.h"
#include "data/packed.h"
#include "jobs/training/lesson.h"
#include "jobs/training/training.h"
#include "scenario/sources.h"
#include "scenario/trained/names.h"

enum { MOST_CREDIT_BYTES = 2000 };

Status training_begin(const char *kind, const char *name, size_t data_count, Training *out,
                      Error *err) {
    Status status = trainer_parse(kind, &out->trainer, err);
    if (status == STATUS_OK) status = model_check_name(name, err);
    if (status != STATUS_OK) return status;
    if (data_count < 1 || data_count > TRAINER_MAX_SCENES)
        return error_set(err, STATUS_INVALID, "the training of %s needs 1 to %d %s, and has %zu",
                         kind, TRAINER_MAX_SCENES, trainer_diet(out->trainer), data_count);
    if (!out->credit) out->credit = "";
    size_t size = strlen(out->credit);
    if (size > MOST_CREDIT_BYTES || !text_is_utf8(out->credit, size))
        return error_set(err, STATUS_INVALID, "the credit needs to be up to %d bytes of UTF-8",
                         MOST_CREDIT_BYTES);
    out->name = name;
    out->lesson = lesson_default(out->trainer);
    out->data = json_array();
    out->sources = json_array();
    return out->data && out->sources ? STATUS_OK : error_no_memory(err);
}

void training_free(Training *training) {
    lesson_free(&training->lesson);
    job_files_free(&training->inputs);
    json_decref(training->data);
    json_decref(training->sources);
    *training = (Training){0};
}

typedef struct {
    const char *source, *kind, *name, *about;
    Bytes hashed;
    json_t *set;  // which is taken over
} Datum;

static Status list_datum(Training *it, Datum datum, Error *err) {
    char hash[ASSET_HASH_SIZE];
    asset_hash(&datum.hashed, hash);
    json_t *entry = json_pack("{ss so ss so so ss}", "kind", datum.kind, "name",
                              json_text(datum.name), "sha256", hash, "set", datum.set, "about",
                              json_text(datum.about), "credit", it->credit);
    return json_array_append_new(it->data, entry) == 0 &&
                   json_array_append_new(it->sources, json_text(datum.source)) == 0
               ? STATUS_OK
               : error_no_memory(err);
}

Status training_add_scenario(Training *it, const char *source, const Scenario *scenario,
                             Error *err) {
    const WorldDef *def = site_def(scenario->site);
    uint32_t index = (uint32_t)json_array_size(it->data);
    Bytes parcel = {0},
          text = {.items = (uint8_t *)scenario->text, .count = (uint32_t)strlen(scenario->text)};
    Status status = world_def_pack(def, &parcel, err);
    if (status == STATUS_OK)
        status =
            job_files_put(&it->inputs, scene_file(index, "world").text, bytes_view(parcel), err);
    if (status == STATUS_OK)
        status = job_files_put(&it->inputs, scene_file(index, "yaml").text, bytes_view(text), err);
    free(parcel.items);
    if (status != STATUS_OK) return status;
    json_t *set = json_array();
    for (uint32_t i = 0; i < scenario->overrides.count; i++)
        json_array_append_new(set, json_text(scenario->overrides.items[i]));
    status = list_datum(
        it, (Datum){source, "scenario", def->name, scenario->description, text, set}, err);
    return status == STATUS_OK
               ? scenario_list_sources(scenario, json_array_get(it->data, index), err)
               : status;
}

static json_t *options_json(const ReadOptions *it) {
    json_t *set = json_array();
    if (!it) return set;
    if (it->format) json_array_append_new(set, json_sprintf("format=%s", it->format));
    if (it->columns) json_array_append_new(set, json_sprintf("columns=%s", it->columns));
    if (it->unit) json_array_append_new(set, json_sprintf("unit=%s", it->unit));
    if (it->fps > 0) json_array_append_new(set, json_sprintf("fps=%.15g", it->fps));
    Phrase matrix = {"homography"};
    for (size_t i = 0; it->has_homography && i < COUNT_OF(it->homography); i++)
        matrix = phrase_format("%s%c%.15g", matrix.text, i ? ',' : '=', it->homography[i]);
    if (it->has_homography) json_array_append_new(set, json_string(matrix.text));
    return set;
}

Status training_add_recording(Training *it, const char *source, const Reading *reading,
                              const ReadOptions *options, Error *err) {
    Phrase file = recording_file((uint32_t)json_array_size(it->data));
    Phrase about =
        phrase_format("%u tracks in the format %s", reading->tracks.tracks.count, reading->format);
    Bytes packed = {0};
    Status status = trajectories_pack(&reading->tracks, &packed)
                        ? job_files_put(&it->inputs, file.text, bytes_view(packed), err)
                        : error_no_memory(err);
    if (status == STATUS_OK)
        status = list_datum(
            it, (Datum){source, "recording", source, about.text, packed, options_json(options)},
            err);
    free(packed.items);
    return status;
}

static void put_settings(FILE *command, const Trainer *trainer, const Lesson *lesson) {
    for (uint32_t i = 0; i < trainer->setting_count; i++) {
        const TrainerSetting *it = &trainer->settings[i];
        if (!lesson->texts[i] && lesson->settings[i] == it->preset) continue;
        Phrase value = setting_text(it, lesson->settings[i]);
        shell_word_print(command, phrase_format(" --set %s=", it->name).text,
                         lesson->texts[i] ? lesson->texts[i] : value.text);
    }
}

// The first that has any stands for all: the command line has no way to give each its own.
static void put_changes(FILE *command, const Training *it) {
    const json_t *set = NULL;
    for (size_t i = 0; json_array_size(set) == 0 && i < json_array_size(it->data); i++)
        set = json_object_get(json_array_get(it->data, i), "set");
    for (size_t i = 0; i < json_array_size(set); i++)
        shell_word_print(command, it->trainer->takes_recordings ? " --" : " --set ",
                         json_string_value(json_array_get(set, i)));
}

// The command that trains the same model, whoever asked for this one and however.
static json_t *command_json(const Training *it) {
    char *text = NULL;
    size_t size = 0;
    FILE *command = open_memstream(&text, &size);
    if (!command) return NULL;
    fprintf(command, "throng train %s", it->trainer->kind);
    for (size_t i = 0; i < json_array_size(it->sources); i++)
        shell_word_print(command, " ", json_string_value(json_array_get(it->sources, i)));
    fprintf(command, " --name %s --seed %" PRIu64, it->name, it->lesson.seed);
    put_settings(command, it->trainer, &it->lesson);
    put_changes(command, it);
    if (*it->credit) shell_word_print(command, " --credit ", it->credit);
    json_t *json = fclose(command) == 0 ? json_stringn(text, size) : NULL;
    free(text);
    return json;
}

static Phrase data_title(const Training *it) {
    size_t count = json_array_size(it->data);
    if (count > 1) return phrase_format("%zu %s", count, trainer_diet(it->trainer));
    const char *name = json_string_value(json_object_get(json_array_get(it->data, 0), "name"));
    return phrase_format("%.*s", (int)text_utf8_prefix(name, strnlen(name, 160)), name);
}

Status training_define(Training *it, JobDef *out, Error *err) {
    if (it->lesson.seed > INT64_MAX)
        return error_set(err, STATUS_INVALID, "the seed needs to be at most %" PRId64, INT64_MAX);
    out->kind = &training_job;
    out->inputs = it->inputs;
    it->inputs = (JobFiles){0};
    out->spec = json_pack("{ss ss sI so sO so}", "kind", it->trainer->kind, "name", it->name,
                          "seed", (json_int_t)it->lesson.seed, "settings",
                          settings_to_json(it->trainer, &it->lesson), "data", it->data, "command",
                          command_json(it));
    snprintf(out->title, sizeof out->title, "%s:%s on %.160s", it->trainer->kind, it->name,
             data_title(it).text);
    return out->spec ? STATUS_OK : error_no_memory(err);
}
