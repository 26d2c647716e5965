// The stages of loading: decode the text, parse it, apply the overrides, compile, make the site.
#include "scenario/scenario.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "data/input.h"
#include "scenario/bounds.h"
#include "scenario/bundled.h"
#include "scenario/loader.h"
#include "scenario/yaml/override.h"
#include "scenario/yaml/parse.h"

// Where a text came from.
typedef struct {
    const char *file;    // for messages
    const char *name;    // for a scenario that gives itself none
    const char *folder;  // as in Loader
} Origin;

static Status read_tree(Origin origin, Overrides overrides, Scenario *scenario, Tree *tree,
                        const Node **root, Error *err) {
    InputPos start = {.file = origin.file, .line = 1};
    Status status = parse_yaml(tree, scenario->text, start, root, err);
    if (status != STATUS_OK) return status;
    if (!*root)
        return error_at(err, start, STATUS_INVALID,
                        "the scenario is empty; need at least walkable and populations");
    // Overrides have nothing to change in what is no map, and the loader says why.
    for (uint32_t i = 0; i < overrides.count && (*root)->kind == NODE_MAP; i++) {
        status = override_apply(tree, overrides.items[i], root, err);
        if (status != STATUS_OK) return status;
        char *copy = strdup(overrides.items[i]);
        if (copy && ARRAY_PUSH(&scenario->overrides, copy)) continue;
        free(copy);
        return error_no_memory(err);
    }
    return STATUS_OK;
}

static Status make_site(Origin origin, const Node *root, const LoadOptions *options,
                        Scenario *scenario, Error *err) {
    WorldDef *def = NEW(WorldDef, 1);
    if (!def) return error_no_memory(err);
    *def = world_def_default();
    def->name = strdup(origin.name);
    def->file = strdup(origin.file);
    scenario->description = strdup("");
    scenario->decor = decor_create();
    Status status = def->name && def->file && scenario->description && scenario->decor
                        ? loader_run(root, origin.folder, options, scenario, def, err)
                        : error_no_memory(err);
    if (status == STATUS_OK) {
        status = (options->is_draft ? site_create_draft : site_create)(def, &scenario->site, err);
        if (status == STATUS_INVALID && options->show_remains)
            options->show_remains(options->context, def, scenario);
    }
    for (uint32_t i = 0; status == STATUS_OK && i < site_warning_count(scenario->site); i++)
        status = scenario_warn(scenario, site_warning(scenario->site, i), err);
    world_def_destroy(def);
    return status;
}

// Takes the input's text.
static Status load(Origin origin, Input input, LoadOptions options, Scenario **out, Error *err) {
    Error ignored;  // one stage builds on another's message, so there has to be one
    if (!err) err = &ignored;
    Scenario *scenario = scenario_retain(NEW(Scenario, 1));
    if (!scenario) {
        free(input.text);
        return error_no_memory(err);
    }
    scenario->text = input.text;
    Tree tree = {0};
    const Node *root = NULL;
    Status status = STATUS_OK;
    if (input.guessed)
        status = scenario_warn_at(scenario, ((InputPos){.file = origin.file}), err,
                                  "the text is not UTF-8, so it is read as Windows-1252");
    if (status == STATUS_OK)
        status = read_tree(origin, options.overrides, scenario, &tree, &root, err);
    if (status == STATUS_OK) status = make_site(origin, root, &options, scenario, err);
    tree_free(&tree);
    if (status == STATUS_OK)
        *out = scenario;
    else
        scenario_destroy(scenario);
    return status;  // NOLINT(clang-analyzer-unix.Malloc): that was the only reference
}

static Status load_bytes(Origin origin, const char *bytes, size_t size, LoadOptions options,
                         Scenario **out, Error *err) {
    Input input;
    Status status = input_decode(origin.file, bytes, size, SCENARIO_MAX_MEGABYTES, &input, err);
    return status == STATUS_OK ? load(origin, input, options, out, err) : status;
}

// The file's name without its folder and its ending, as far as that is fit for a name.
static Phrase name_from_path(const char *path) {
    Phrase name = phrase_excerpt(basename(path));
    char *dot = strrchr(name.text, '.');
    if (dot && dot > name.text) *dot = '\0';
    return name;
}

static Status load_file(const char *path, LoadOptions options, Scenario **out, Error *err) {
    char *folder = strndup(path, basename(path) - path);
    if (!folder) return error_no_memory(err);
    Input input;
    Phrase name = name_from_path(path);
    Status status = input_read_file(path, SCENARIO_MAX_MEGABYTES, &input, err);
    if (status == STATUS_OK)
        status = load((Origin){path, name.text, folder}, input, options, out, err);
    free(folder);
    return status;
}

Status scenario_open_with(const char *path_or_name, LoadOptions options, Scenario **out,
                          Error *err) {
    struct stat info;
    bool exists = stat(path_or_name, &info) == 0, missing = !exists && errno == ENOENT;
    const EmbeddedFile *bundled = bundled_find(path_or_name);
    if (bundled && (!exists || S_ISDIR(info.st_mode)))
        return load_bytes((Origin){path_or_name, path_or_name, ""}, bundled->data, bundled->size,
                          options, out, err);
    if (missing && !strchr(path_or_name, '/'))
        return error_set(err, STATUS_INVALID,
                         "there is no file and no bundled scenario named \"%s\"; %s",
                         phrase_excerpt(path_or_name).text, bundled_advice(path_or_name).text);
    return load_file(path_or_name, options, out, err);
}

Status scenario_open(const char *path_or_name, Overrides overrides, Scenario **out, Error *err) {
    return scenario_open_with(path_or_name, (LoadOptions){.overrides = overrides}, out, err);
}

Status scenario_parse_with(const char *name, const char *text, size_t size, LoadOptions options,
                           Scenario **out, Error *err) {
    return load_bytes((Origin){name, name, NULL}, text, size, options, out, err);
}

Status scenario_open_bundled(const char *name, Overrides overrides, Scenario **out, Error *err) {
    const char *text = NULL;
    Status status = scenario_find_bundled(name, NULL, &text, err);
    if (status != STATUS_OK) return status;
    return scenario_parse_with(name, text, strlen(text), (LoadOptions){.overrides = overrides}, out,
                               err);
}

Status scenario_parse(const char *text, size_t size, Overrides overrides, Scenario **out,
                      Error *err) {
    return scenario_parse_with("scenario", text, size, (LoadOptions){.overrides = overrides}, out,
                               err);
}

Scenario *scenario_retain(Scenario *scenario) {
    if (scenario) scenario->references++;
    return scenario;
}

void scenario_destroy(Scenario *scenario) {
    if (!scenario || --scenario->references > 0) return;
    for (uint32_t i = 0; i < scenario->overrides.count; i++) free(scenario->overrides.items[i]);
    for (uint32_t i = 0; i < scenario->sources.count; i++) free(scenario->sources.items[i].name);
    free(scenario->sources.items);
    free(scenario->notes.items);
    free(scenario->overrides.items);
    free(scenario->warnings.items);
    free(scenario->text);
    free(scenario->description);
    site_release(scenario->site);
    decor_release(scenario->decor);
    free(scenario);
}
