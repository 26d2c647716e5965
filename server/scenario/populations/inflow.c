// A source whose people come from a `gan` model.
#include <string.h>

#include "behavior/gan/model.h"
#include "scenario/bounds.h"
#include "scenario/loader.h"

// The paper looks 5 s ahead, which is most of a track, and irons out what the model has learned.
static const float LOOK_AHEAD_S = 1, TOP_SPEED_MPS = 2, FASTEST_MPS = 10;
static const double MOST_PER_S = 100000;

typedef struct {
    double density, turn_deg;
    Point shift;
    FollowingDef following;
} Draft;

static const Key keys[] = {
    {"density", read_double, offsetof(Draft, density), .range = {.max = 1000, .above_min = true}},
    {"look_ahead", read_float, offsetof(Draft, following.look_ahead_s),
     .range = {0.1, 60, .unit = "s"}},
    {"top_speed", read_float, offsetof(Draft, following.top_speed_mps),
     .range = {0.1, 10, .unit = "m/s"}},
    {"turn", read_double, offsetof(Draft, turn_deg), .range = ANGLE_RANGE},
    {"shift", read_any_point, .offset = offsetof(Draft, shift)},
};

// The model decides where they start, where they go and how fast.
static Status check_alone(const Field *source, const PopulationDef *population, Error *err) {
    static const char *const others[] = {"count",  "in",    "at",     "journey",  "goals",
                                         "script", "speed", "people", "hold_line"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const Node *other = node_get(source->parent, others[i]);
        if (other)
            return nodes_refuse(source->node, other, err,
                                "population \"%s\" comes from a model, which decides where they "
                                "walk and how fast, so it cannot have %s",
                                population->name, others[i]);
    }
    return STATUS_OK;
}

static Status read_generator(const Field *source, PopulationDef *population, const GanModel **out,
                             Error *err) {
    Phrase path;
    Field field = field_child(source, "model", node_get(source->node, "model"), &path);
    const ModelKind *kind = NULL;
    if (strncmp(field.node->text, "gan:", strlen("gan:")) != 0)
        return field_refuse(&field, "a model of trajectories, as in gan:eth", err);
    Status status = read_trained_model(&field, population, &kind, err);
    const WorldDef *def = source->loader->def;
    if (status == STATUS_OK)
        *out = world_def_find_model(def, (uint32_t)(population - def->populations), kind->name)
                   ->weights->data;
    return status;
}

// As a recording is: turned about its own (0, 0), and then shifted.
static Status place(const Field *source, const GanModel *model, Draft *draft, Error *err) {
    double cosine = cos(draft->turn_deg * M_PI / 180), sine = sin(draft->turn_deg * M_PI / 180);
    Point origin = {model->origin_x_m * cosine - model->origin_y_m * sine + draft->shift.x_m,
                    model->origin_x_m * sine + model->origin_y_m * cosine + draft->shift.y_m};
    draft->following.ahead = vec2((float)cosine, (float)sine);
    draft->following.origin_m = loader_place(source->loader, origin);
    if (vec2_length(draft->following.origin_m) <= SCENARIO_MAX_EXTENT_M) return STATUS_OK;
    return node_refuse(source->node, err,
                       "the model of %s lies round %s, which is far outside the plan; move it with "
                       "`shift`",
                       source->path, phrase_point(origin.x_m, origin.y_m).text);
}

Status read_inflow(const Field *source, PopulationDef *population, Error *err) {
    bool has_model = node_get(source->node, "model");
    Status status = STATUS_OK;
    for (size_t i = 0; status == STATUS_OK && i < COUNT_OF(keys); i++)
        status = keys_check_rules(source, &(KeyRule){keys[i].name, "model", has_model}, 1, err);
    if (status != STATUS_OK || !has_model) return status;
    const Node *rate = node_get(source->node, "rate"), *density = node_get(source->node, "density");
    if (rate && density)
        return nodes_refuse(rate, density, err, "%s has both rate and density; need one of them",
                            source->path);
    const GanModel *model = NULL;
    status = check_alone(source, population, err);
    if (status == STATUS_OK) status = read_generator(source, population, &model, err);
    if (status != STATUS_OK) return status;

    Draft draft = {
        .density = 1,
        .following = {LOOK_AHEAD_S, clampf(model->habits.brisk_mps, TOP_SPEED_MPS, FASTEST_MPS),
                      .interval_s = model->interval_s}};
    for (const Key *key = keys; status == STATUS_OK && key < keys + COUNT_OF(keys); key++) {
        Phrase path;
        const Node *node = node_get(source->node, key->name);
        if (!node) continue;
        Field field = field_child(source, key->name, node, &path);
        field.key = key;
        status = key->read(&field, (char *)&draft + key->offset, err);
    }
    if (status == STATUS_OK) status = place(source, model, &draft, err);
    population->source.following = draft.following;
    if (!rate)
        population->source.rate_per_s = MIN(model->habits.rate_per_s * draft.density, MOST_PER_S);
    if (!node_get(source->parent, "groups"))
        memcpy(population->group_shares, model->habits.group_shares,
               sizeof population->group_shares);
    return status;
}
