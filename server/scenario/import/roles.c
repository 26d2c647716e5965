// What each layer stands for: what the options say, or else what its name suggests.
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include "scenario/import/parts.h"

const char *const plan_role_words[PLAN_ROLE_COUNT] = {
    [PLAN_FLOOR] = "walkable", [PLAN_WALLS] = "walls",  [PLAN_OBSTACLES] = "obstacles",
    [PLAN_DOORS] = "doors",    [PLAN_EXITS] = "exits",  [PLAN_STARTS] = "starts",
    [PLAN_ROOMS] = "rooms",    [PLAN_IGNORE] = "ignore"};

// The first row that fits decides. A stem starts a word of the name, or with * stands anywhere in
// it. With a full stop it is the whole word.
static const struct {
    PlanRole role;
    const char *stems;
} vocabulary[] = {
    {PLAN_IGNORE,
     "dim. dims. dimension text txt anno note label tag. tags. iden grid axis axes title ttlb "
     "defpoints viewport legend sign. signs. signage ceil clng roof elec light lite plumb hvac "
     "demo. demolition journey parameter *bema *beschrift achse raster cote"},
    {PLAN_OBSTACLES,
     "*obstacle obstr hole column col. cols. pillar furn desk table. tables. seat shelf shelv "
     "counter. counters. equip gates. turnstile barrier fence inaccessible nonwalkable unwalkable "
     "void shaft *stütze *stuetze säule möbel moebel *hindernis poteau mobili"},
    {PLAN_DOORS, "door opening *tür *tuer porte. portes. puerta porta. deur"},
    {PLAN_EXITS, "exit entrance egress goal target destination *ausgang eingang sortie salida"},
    {PLAN_WALLS,
     "*wall window glaz glass partition railing *wand *wände *waende *mauer *fenster mur. murs. "
     "muro cloison fenêtre fenetre pared ventana muur"},
    {PLAN_FLOOR, "*walkable outline boundary perimeter footprint *begehbar umriss"},
    {PLAN_STARTS, "start spawn source distribution"},
    {PLAN_ROOMS,
     "*room space area. areas. zone unit. units. corridor hall office lobby stair elevator lift "
     "toilet *raum *räume flur treppe"},
    {PLAN_FLOOR, "floor. level. building. slab"},
    {PLAN_IGNORE, "hatch patt frame border background schraff"},
};

static bool is_letter(char it) { return isalpha((unsigned char)it) || (unsigned char)it > 127; }

// Also within camelCase.
static bool is_word_break(const char *name, const char *at) {
    return at == name || !is_letter(at[-1]) || !is_letter(*at) ||
           (islower((unsigned char)at[-1]) && isupper((unsigned char)*at));
}

// Of the letters beyond ASCII, those of Latin-1 are enough for the stems.
static Phrase in_lower_case(const char *name) {
    Phrase lower = phrase_format("%s", name);
    for (unsigned char *at = (unsigned char *)lower.text; *at; at++) {
        if (*at == 0xc3 && at[1] >= 0x80 && at[1] <= 0x9e) at[1] += 0x20;
        *at = (unsigned char)tolower(*at);
    }
    return lower;
}

static bool has_stem(const char *name, const char *lower, const char *stem, size_t size) {
    bool is_anywhere = stem[0] == '*', is_whole = stem[size - 1] == '.';
    stem += is_anywhere;
    size -= is_anywhere + is_whole;
    for (size_t at = 0; lower[at]; at++)
        if (strncmp(lower + at, stem, size) == 0 &&
            (is_anywhere || is_word_break(name, name + at)) &&
            (!is_whole || is_word_break(name, name + at + size)))
            return true;
    return false;
}

PlanRole role_of_name(const char *name) {
    Phrase lower = in_lower_case(name);
    for (size_t row = 0; row < COUNT_OF(vocabulary); row++)
        for (const char *stem = vocabulary[row].stems; *stem; stem += strspn(stem, " ")) {
            size_t size = strcspn(stem, " ");
            if (has_stem(name, lower.text, stem, size)) return vocabulary[row].role;
            stem += size;
        }
    return PLAN_UNKNOWN;
}

Status layer_rules_add(LayerRules *rules, const char *pattern, const char *role, Error *err) {
    LayerRule rule = {phrase_format("%s", pattern), PLAN_UNKNOWN};
    Choices choices = choices_for(role ? role : "");
    for (PlanRole it = PLAN_FLOOR; role && it < PLAN_ROLE_COUNT; it++) {
        choices_offer(&choices, plan_role_words[it]);
        if (strcasecmp(role, plan_role_words[it]) == 0) rule.role = it;
    }
    if (role && rule.role == PLAN_UNKNOWN)
        return error_set(err, STATUS_INVALID, "the layer \"%s\" is given the role \"%s\"; %s",
                         phrase_excerpt(pattern).text, phrase_excerpt(role).text,
                         choices_advice(&choices).text);
    if (rules->count == PLAN_MAX_LAYERS)
        return error_set(err, STATUS_INVALID, "more than %d layers are named", PLAN_MAX_LAYERS);
    return ARRAY_PUSH(rules, rule) ? STATUS_OK : error_no_memory(err);
}

static char *trim(char *text) {
    size_t size = strlen(text);
    while (size > 0 && text[size - 1] == ' ') text[--size] = '\0';
    return text + strspn(text, " ");
}

Status layer_rules_parse(LayerRules *rules, const char *text, Error *err) {
    char *copy = strdup(text), *rest = copy;
    Status status = copy ? STATUS_OK : error_no_memory(err);
    for (char *role; status == STATUS_OK && (role = strsep(&rest, ","));) {
        char *pattern = trim(strsep(&role, "="));
        if (*pattern) status = layer_rules_add(rules, pattern, role ? trim(role) : NULL, err);
    }
    free(copy);
    return status;
}

static Status apply_rule(Floorplan *plan, const LayerRule *rule, Error *err) {
    Choices choices = choices_for(rule->pattern.text);
    bool fits_any = false;
    for (PlanLayer *it = plan->layers.items; it < plan->layers.items + plan->layers.count; it++) {
        if (it->figure_count > 0) choices_offer(&choices, it->name);
        if (strcasecmp(rule->pattern.text, it->name) != 0 &&
            fnmatch(rule->pattern.text, it->name, FNM_CASEFOLD | FNM_NOESCAPE) != 0)
            continue;
        fits_any = it->is_chosen = true;
        it->role = rule->role ? rule->role : role_of_name(it->name);
        if (!rule->role && (it->role == PLAN_UNKNOWN || it->role == PLAN_IGNORE))
            it->role = PLAN_WALLS;
    }
    if (fits_any) return STATUS_OK;
    return plan_refuse(plan, 0, err, "%s names \"%s\", and there is no such layer; %s",
                       plan_option(plan, "layers", NULL).text, rule->pattern.text,
                       choices_advice(&choices).text);
}

static bool has_role(const Floorplan *plan, PlanRole role) {
    for (uint32_t i = 0; i < plan->figures.count; i++)
        if (plan->figures.items[i].role == role) return true;
    return false;
}

// Regions become floor and lines walls, but in DXF a region is a hatch, which walls have too.
static bool promote(Floorplan *plan, PlanRole from) {
    bool has_any = false;
    FOR_FIGURES(it, plan) {
        int dimensions = GEOSGeom_getDimensions_r(plan->board.handle, it->shape);
        if (it->role != from || dimensions == 0) continue;
        bool is_floor =
            from != PLAN_UNKNOWN || (dimensions == 2 && strcmp(plan->format, "dxf") != 0);
        it->role = plan->layers.items[it->layer].role = is_floor ? PLAN_FLOOR : PLAN_WALLS;
        has_any = true;
    }
    return has_any;
}

bool roles_widen(Floorplan *plan) { return promote(plan, PLAN_UNKNOWN); }

static void cast_figures(Floorplan *plan) {
    FOR_FIGURES(it, plan) {
        const PlanLayer *layer = &plan->layers.items[it->layer];
        // A block that is called a door is one, even on the layer of the walls.
        bool goes_by_block = layer->role == PLAN_UNKNOWN
                                 ? it->role != PLAN_UNKNOWN
                                 : layer->role == PLAN_WALLS && it->role == PLAN_DOORS;
        if (!goes_by_block) it->role = layer->role;
        if (it->is_label) plan_drop_figure(plan, it, "text");
    }
}

Status roles_assign(Floorplan *plan, Error *err) {
    const LayerRules *rules = &plan->options.layers;
    bool only_named = false;
    for (uint32_t i = 0; i < rules->count; i++) only_named |= rules->items[i].role == PLAN_UNKNOWN;
    for (PlanLayer *it = plan->layers.items; it < plan->layers.items + plan->layers.count; it++) {
        it->role = only_named || it->is_hidden ? PLAN_IGNORE : role_of_name(it->name);
        it->is_chosen = only_named;
    }
    Status status = STATUS_OK;
    for (uint32_t i = 0; status == STATUS_OK && i < rules->count; i++)
        status = apply_rule(plan, &rules->items[i], err);
    cast_figures(plan);
    // A file of only rooms, or of only an exit for an area, still has a shape to give.
    static const PlanRole stand_ins[] = {PLAN_UNKNOWN, PLAN_ROOMS, PLAN_OBSTACLES, PLAN_STARTS,
                                         PLAN_EXITS};
    bool is_gis = strcmp(plan->format, "dxf") != 0;
    for (size_t i = 0; i < COUNT_OF(stand_ins); i++) {
        if (has_role(plan, PLAN_FLOOR) || has_role(plan, PLAN_WALLS)) break;
        if (promote(plan, stand_ins[i]) && is_gis && i == 0) promote(plan, PLAN_ROOMS);
    }
    return status;
}

static Phrase rule_for(const Floorplan *plan, const PlanLayer *layer, PlanRole role) {
    Phrase name = phrase_excerpt(layer->name);
    Phrase rule = plan->options.spelling == SPELL_AS_FLAG
                      ? phrase_format("'%s=%s'", name.text, plan_role_words[role])
                      : phrase_format("{%s: %s}", name.text, plan_role_words[role]);
    return plan_option(plan, "layers", rule.text);
}

void roles_settle(Floorplan *plan) {
    FOR_FIGURES(it, plan) {
        const PlanLayer *layer = &plan->layers.items[it->layer];
        if (it->is_label) continue;
        if (it->role == PLAN_UNKNOWN)
            plan_drop_figure(plan, it, "its layer has no role");
        else if (layer->role == PLAN_IGNORE)
            plan_drop_figure(
                plan, it, layer->is_hidden ? "its layer is frozen or off" : "its layer is ignored");
    }
    for (PlanLayer *it = plan->layers.items; it < plan->layers.items + plan->layers.count; it++) {
        PlanRole named = role_of_name(it->name);
        if (it->figure_count == 0 || it->is_chosen) continue;
        if (it->is_hidden && named != PLAN_UNKNOWN && named != PLAN_IGNORE)
            plan_warn(plan, 0,
                      "the layer \"%s\" is frozen or off, so it is left out; %s takes it in",
                      it->name, rule_for(plan, it, named).text);
        else if (it->role == PLAN_UNKNOWN && it->left_out.count > 0)
            plan_warn(
                plan, 0,
                "the name of the layer \"%s\" does not tell what it holds, so it is left out; "
                "give it a role, as in %s",
                it->name, rule_for(plan, it, PLAN_OBSTACLES).text);
    }
}
