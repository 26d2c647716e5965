// A population's steering model, and that model's parameters.
#include <string.h>

#include "scenario/loader.h"

// What a scenario says under a model's name.
typedef struct {
    const SteeringModel *model;
    const SteeringPreset *preset;
    float values[STEERING_MAX_PARAMS];  // NAN where it says nothing
    uint32_t area;                      // of a zone
} Settings;

enum { MOST_ZONES = 64 };

static void default_to_recorded_speeds(const Field *field, const SteeringModel *model,
                                       PopulationDef *population) {
    if (!model->recorded_speeds || node_get(field->parent, "speed") ||
        node_get(field->parent, "people"))
        return;
    const WorldDef *def = field->loader->def;
    const ModelUse *use =
        world_def_find_model(def, (uint32_t)(population - def->populations), model->name);
    population->cohorts[0].speed_mps = model->recorded_speeds(use->weights->data);
}

static Status read_trained_steering(const Field *field, PopulationDef *population, Error *err) {
    const ModelKind *kind = NULL;
    Status status = read_trained_model(field, population, &kind, err);
    if (status != STATUS_OK) return status;
    const SteeringModel *model = steering_model_find(kind->name);
    if (!model) return field_refuse(field, "a model that steers", err);
    default_to_recorded_speeds(field, model, population);
    return population_def_set_model(population, model, err);
}

Status read_model(const Field *field, void *out, Error *err) {
    if (strchr(field->node->text, ':')) return read_trained_steering(field, out, err);
    const SteeringModel *model = steering_model_find(field->node->text);
    if (model && model_kind_find(model->name) &&
        field_warn(field, err, "%s is %s, which is untrained; name a trained model, as in %s:NAME",
                   field->path, model->name, model->name) != STATUS_OK)
        return STATUS_NO_MEMORY;
    if (model) return population_def_set_model(out, model, err);
    Choices choices = choices_for(field->node->text);
    for (uint32_t i = 0; i < steering_model_count; i++)
        choices_offer(&choices, steering_models[i].name);
    return node_refuse(field->node, err, "%s is %s, which is no model; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

static Status read_preset(const Field *field, void *out, Error *err) {
    Settings *settings = out;
    const SteeringModel *model = settings->model;
    Choices choices = choices_for(field->node->text);
    for (uint32_t i = 0; i < model->preset_count; i++) {
        if (strcmp(model->presets[i].name, field->node->text) == 0) {
            settings->preset = &model->presets[i];
            return STATUS_OK;
        }
        choices_offer(&choices, model->presets[i].name);
    }
    return node_refuse(field->node, err, "%s is %s, which is no preset; %s", field->path,
                       node_describe(field->node).text, choices_advice(&choices).text);
}

// Changes `values` where the map says so. `extra` is one more key that it may have.
static Status read_settings(const Field *field, const Key *extra, Settings *settings, float *values,
                            Error *err) {
    const SteeringModel *model = settings->model;
    Key keys[STEERING_MAX_PARAMS + 2];
    uint32_t count = model->param_count;
    for (uint32_t i = 0; i < count; i++) {
        const SteeringParam *param = &model->params[i];
        keys[i] = (Key){param->name, read_float, offsetof(Settings, values) + i * sizeof(float),
                        .range = {param->min, param->max, .whole = param->whole}};
        settings->values[i] = NAN;
    }
    if (model->preset_count > 0) keys[count++] = (Key){.name = "preset", .read = read_preset};
    if (extra) keys[count++] = *extra;
    Status status = keys_read(field, keys, count, settings, err);
    for (uint32_t i = 0; status == STATUS_OK && i < model->param_count; i++) {
        if (!isnan(settings->values[i]))
            values[i] = settings->values[i];
        else if (settings->preset && settings->preset->values[i] != 0)
            values[i] = settings->preset->values[i];
    }
    return status;
}

// Each starts from the population's own values.
static Status read_zones(const Field *field, const SteeringModel *model, PopulationDef *population,
                         Error *err) {
    static const Key in = {"in", read_area, offsetof(Settings, area), .required = true};
    const Node *list = field->node;
    if (list->kind != NODE_LIST)
        return field_refuse(field, "a list, as in [{in: AREA, direction: 2}]", err);
    if (list->count > MOST_ZONES)
        return node_refuse(list, err, "%s has %u zones, and the limit is %d", field->path,
                           list->count, MOST_ZONES);
    if (!(population->zones = NEW(SteeringZone, list->count))) return error_no_memory(err);
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < list->count; i++) {
        Phrase path;
        Field item = field_item(field, i, &path);
        Settings settings = {.model = model};
        SteeringZone *zone = &population->zones[population->zone_count++];
        memcpy(zone->values, population->params, sizeof zone->values);
        status = read_settings(&item, &in, &settings, zone->values, err);
        zone->area = settings.area;
    }
    return status;
}

// Those of another model are checked and set aside, so that --set can switch between models.
// Models that share their parameters share their keys.
Status read_model_params(const Field *field, void *out, Error *err) {
    static const Key zones_key = {.name = "zones", .read = read_nothing};
    const SteeringModel *model = steering_model_find(field->key->name);
    PopulationDef *population = out, aside = {0};
    if (steering_model_find(population->model)->params != model->params) population = &aside;
    Status status = read_settings(field, model->has_zones ? &zones_key : NULL,
                                  &(Settings){.model = model}, population->params, err);
    const Node *zones = status == STATUS_OK ? node_get(field->node, "zones") : NULL;
    if (zones) {
        Phrase path;
        Field list = field_child(field, "zones", zones, &path);
        status = read_zones(&list, model, population, err);
    }
    free(aside.zones);
    return status;
}
