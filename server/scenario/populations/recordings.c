// A recording as a population: which tracks, from where, and how they are laid on the plan.
#include <stdio.h>
#include <string.h>

#include "data/reading.h"
#include "scenario/loader.h"
#include "scenario/populations/splice.h"

typedef struct {
    double start_s;
    bool loops;
    const Node *source;
    char *path, *dataset, *homography_path;
    ReadOptions options;
    Reading reading;
    Splice splice;
} Draft;

static Status read_file(const Field *field, void *out, Error *err) {
    Draft *draft = out;
    if (!field->node->text[0]) return field_refuse(field, "the name of a file of tracks", err);
    draft->source = field->node;
    return loader_find_file(field, "import it as a dataset, and write `dataset: NAME`",
                            &draft->path, err);
}

static Status read_dataset(const Field *field, void *out, Error *err) {
    Draft *draft = out;
    draft->source = field->node;
    return read_name(field, &draft->dataset, err);
}

static Status read_option(const Field *field, void *out, Error *err) {
    if (!field->node->text[0]) return field_refuse(field, "a value as on the command line", err);
    return plan_blame(field, read_options_set(out, field->key->name, field->node->text, false, err),
                      err);
}

// Nine numbers, in one list or in three, or the name of a file that holds them.
static Status read_homography(const Field *field, void *out, Error *err) {
    Draft *draft = out;
    const Node *node = field->node;
    char numbers[512] = "";
    size_t size = 0;
    for (uint32_t i = 0; node->kind == NODE_LIST && i < node->count; i++) {
        const Node *row = node->entries[i].value;
        for (uint32_t k = 0; k < MAX(row->count, 1) && size < sizeof numbers; k++)
            size += (size_t)snprintf(numbers + size, sizeof numbers - size, "%s ",
                                     row->count > 0 ? row->entries[k].value->text : row->text);
    }
    const char *text = node->text[0] ? node->text : numbers;
    Status status = read_options_set(&draft->options, "homography", text, false, err);
    if (status == STATUS_OK || !node->text[0]) return plan_blame(field, status, err);
    status = loader_find_file(field, "write its nine numbers", &draft->homography_path, err);
    if (status != STATUS_OK) return status;
    status = read_options_set(&draft->options, "homography", draft->homography_path, true, err);
    return plan_blame(field, status, err);
}

// The readers speak of the command line's options, which here are keys.
static const char *hint_after(const char *sentence) {
    return strstr(sentence, " --") ? "; here each option is a key beside `file`, as in `fps: 25`"
                                   : "";
}

static Status blame_reader(const Field *field, const Draft *draft, Status status, Error *err) {
    if (status == STATUS_OK || status == STATUS_NO_MEMORY) return status;
    Error cause = *err;
    return node_refuse(draft->source, err, "%s: %s%s", field->path, cause.message,
                       draft->path ? hint_after(cause.message) : "");
}

static Status fetch_dataset(Loader *loader, Draft *draft, Error *err) {
    AssetShelf shelf = loader->assets;
    if (!shelf.read_dataset)
        return error_set(err, STATUS_INVALID,
                         "datasets are kept in a database, and there is none; give one with --db");
    char hash[ASSET_HASH_SIZE];
    Status status = shelf.read_dataset(shelf.database, draft->dataset, &draft->reading, hash, err);
    if (status != STATUS_OK) return status;
    return loader_note_source(loader, phrase_format("dataset:%s", draft->dataset).text, hash, err);
}

static Status fetch(const Field *field, Draft *draft, Error *err) {
    Status status = draft->path
                        ? reading_from_file(draft->path, &draft->options, &draft->reading, err)
                        : fetch_dataset(field->loader, draft, err);
    status = blame_reader(field, draft, status, err);
    // Those of a dataset were told when it was imported.
    for (uint32_t i = 0; status == STATUS_OK && draft->path && i < draft->reading.warnings.count;
         i++)
        status = scenario_warn_at(field->loader->scenario, draft->source->at, err, "%s%s",
                                  draft->reading.warnings.items[i].text,
                                  hint_after(draft->reading.warnings.items[i].text));
    return status;
}

static Status refuse_kind(const Field *field, const Trajectories *tracks, Error *err) {
    TrackNames words = {0};
    bool listed = true;
    for (uint32_t i = 0; i < tracks->tracks.count; i++)
        listed &=
            track_names_add(&words, road_user_name(tracks->tracks.items[i].kind), &(uint32_t){0});
    for (uint32_t i = 0; i < tracks->groups.count; i++)
        listed &= track_names_add(&words, tracks->groups.items[i], &(uint32_t){0});
    Phrase needed = phrase_format("one that the recording has: %s", track_names_join(&words).text);
    track_names_free(&words);
    return listed ? field_refuse(field, needed.text, err) : error_no_memory(err);
}

// A kind of road user that the recording happens to lack is no mistake, if others are left.
static Status choose_kind(const Field *field, Draft *draft, Error *err) {
    const Trajectories *tracks = &draft->reading.tracks;
    bool known = false;
    for (RoadUser kind = 0; kind < ROAD_USER_COUNT; kind++)
        known |= strcasecmp(field->node->text, road_user_name(kind)) == 0;
    for (uint32_t i = 0; i < tracks->tracks.count; i++)
        if (track_is_of(tracks, &tracks->tracks.items[i], field->node->text))
            known = draft->splice.chosen[i] = true;
    return known ? STATUS_OK : refuse_kind(field, tracks, err);
}

static Status choose_kinds(const Field *recording, Draft *draft, Error *err) {
    Phrase path, item_path;
    const Node *node = node_get(recording->node, "kinds");
    if (!node) return STATUS_OK;
    Field field = field_child(recording, "kinds", node, &path);
    uint32_t count = draft->reading.tracks.tracks.count;
    if (!(draft->splice.chosen = NEW(bool, count))) return error_no_memory(err);
    Status status = node->kind == NODE_LIST ? STATUS_OK : choose_kind(&field, draft, err);
    for (uint32_t i = 0; status == STATUS_OK && i < node->count; i++) {
        Field item = field_item(&field, i, &item_path);
        status = choose_kind(&item, draft, err);
    }
    if (status != STATUS_OK || memchr(draft->splice.chosen, true, count)) return status;
    return refuse_kind(&field, &draft->reading.tracks, err);
}

static Status choose_level(const Field *field, Draft *draft, Error *err) {
    const TrackNames *levels = &draft->reading.tracks.levels;
    const Node *node = node_get(field->node, "of_level");
    if (!node && levels->count <= 1) return STATUS_OK;
    for (draft->splice.level = 0; node && draft->splice.level < levels->count;
         draft->splice.level++)
        if (strcmp(levels->items[draft->splice.level], node->text) == 0) return STATUS_OK;
    if (levels->count == 0)
        return node_refuse(node, err, "%s: the recording names no levels; leave out `of_level`",
                           field->path);
    return node_refuse(node ? node : field->node, err,
                       "%s plays one level of the recording; need `of_level` with one of %s",
                       field->path, track_names_join(levels).text);
}

#define CLOCK_RANGE \
    { .min = -1e9, .max = 1e9, .unit = "s" }

static Status read_keys(const Field *field, Draft *draft, Error *err) {
    static const Key keys[] = {
        {"file", .read = read_file},
        {"dataset", .read = read_dataset},
        {"format", read_option, .offset = offsetof(Draft, options)},
        {"columns", read_option, .offset = offsetof(Draft, options)},
        {"unit", read_option, .offset = offsetof(Draft, options)},
        {"fps", read_option, .offset = offsetof(Draft, options)},
        {"homography", .read = read_homography},
        {"from", read_double, offsetof(Draft, splice.from_s), .range = CLOCK_RANGE},
        {"to", read_double, offsetof(Draft, splice.to_s), .range = CLOCK_RANGE},
        {"start", read_double, offsetof(Draft, start_s), .range = TIME_RANGE},
        {"loop", read_bool, .offset = offsetof(Draft, loops)},
        {"turn", read_double, offsetof(Draft, splice.turn_deg), .range = ANGLE_RANGE},
        {"shift", read_any_point, .offset = offsetof(Draft, splice.shift)},
        {"kinds", .read = read_nothing},
        {"of_level", .read = read_nothing},
    };
    enum { SOURCES = 2, READER_KEYS_END = 7 };
    if (field->node->kind == NODE_SCALAR && field->node->text[0])
        return read_file(field, draft, err);
    uint32_t source;
    Status status = keys_pick(field, keys, SOURCES, &source, err);
    if (status == STATUS_OK) status = keys_read(field, keys, COUNT_OF(keys), draft, err);
    if (status == STATUS_OK && source == SOURCES)
        return node_refuse(field->node, err,
                           "%s names no tracks; need `file: NAME` or `dataset: NAME`", field->path);
    for (size_t i = SOURCES; status == STATUS_OK && i < READER_KEYS_END; i++)
        status = keys_check_rules(field, &(KeyRule){keys[i].name, "file", !draft->dataset}, 1, err);
    return status;
}

// Nothing that decides where people go or what they think can apply to those who are replayed.
static Status check_alone(const Field *field, const PopulationDef *population, Error *err) {
    for (uint32_t i = 0; i < field->parent->count; i++) {
        const Entry *entry = &field->parent->entries[i];
        const char *key = entry->key->text;
        if (entry->value->is_null || strcmp(key, "name") == 0 || strcmp(key, "level") == 0 ||
            strcmp(key, "radius") == 0 || strcmp(key, "recording") == 0)
            continue;
        return nodes_refuse(field->node, entry->value, err,
                            "population \"%s\" is a recording, so it cannot have %s%s; it takes "
                            "only name, level and radius",
                            population->name, key,
                            strcmp(key, "loop") == 0 ? " here, but within `recording`" : "");
    }
    return STATUS_OK;
}

static Status finish(const Field *field, const Draft *draft, PlaybackDef *playback, Error *err) {
    const WorldDef *def = field->loader->def;
    playback->start_s = draft->start_s;
    playback->loops = draft->loops;
    if (playback->loops && playback->tape->length_s < 1 / def->tick_rate_hz)
        return node_refuse(field->node, err, "%s loops, and lasts %g s; need a tick at least",
                           field->path, playback->tape->length_s);
    Bytes bytes = {0};
    playback->hash = NEW(char, ASSET_HASH_SIZE);
    Status status = playback->hash ? tape_save(playback->tape, &bytes, err) : error_no_memory(err);
    if (status == STATUS_OK) asset_hash(&bytes, playback->hash);
    free(bytes.items);
    if (status != STATUS_OK || playback->start_s < def->duration_s) return status;
    return field_warn(field, err, "%s starts at %g s, when the duration is over", field->path,
                      playback->start_s);
}

Status read_playback(const Field *field, void *out, Error *err) {
    PopulationDef *population = out;
    const WorldDef *def = field->loader->def;
    Draft draft = {.splice = {.from_s = -INFINITY,
                              .to_s = INFINITY,
                              .origin = {def->origin_x_m, def->origin_y_m}}};
    if (node_get(field->parent, "radius")) {
        draft.splice.radius_m = population_def_widest_m(population);
        if (population->cohorts[0].radius_m.min != draft.splice.radius_m)
            return node_refuse(node_get(field->parent, "radius"), err,
                               "population \"%s\" is a recording; need one number for its radius",
                               population->name);
    }
    Status status = check_alone(field, population, err);
    if (status == STATUS_OK) status = read_keys(field, &draft, err);
    if (status == STATUS_OK) status = fetch(field, &draft, err);
    if (status == STATUS_OK) status = choose_kinds(field, &draft, err);
    if (status == STATUS_OK) status = choose_level(field, &draft, err);
    if (status == STATUS_OK)
        status = plan_blame(
            field,
            splice_tape(&draft.reading.tracks, &draft.splice, &population->playback.tape, err),
            err);
    if (status == STATUS_OK) status = finish(field, &draft, &population->playback, err);
    reading_free(&draft.reading);
    free(draft.splice.chosen);
    free(draft.path);
    free(draft.dataset);
    free(draft.homography_path);
    return status;
}
