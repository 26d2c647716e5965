// The five scenes: what the paper found in each, and what both forms are held to.
#include "learn/marl/reproduction/rivals.h"

typedef struct {
    double published_percent[SCALE_COUNT];  // that arrive, in its Tables 4 to 6
    const char *behaviour;
    double (*measure)(const Observer *seen);
    double least, most;  // of that, in the improved form at ×1 and ×10
    bool binds_paper;    // in the paper's form too
    bool draws_diagram;
} Scene;

static const double LEAST_PAPER_PERCENT = 95, LEAST_IMPROVED_PERCENT[SCALE_COUNT] = {99, 99, 95};
static const double MOST_CONTACT = 0.65;

static Criterion between(double least, double most) {
    return isinf(most) ? at_least(least) : least == 0 ? at_most(most) : from_to(least, most);
}

// Of the improved form's training seeds, the one that is nearest to failing.
static double worst_behaviour(const Rivals *rivals, const Scene *scene, uint32_t scale) {
    Tally all = {0};
    for (uint32_t i = RIVAL_IMPROVED; i < rivals->count; i++)
        tally_add(&all, scene->measure(&rivals->outings[i][scale].seen));
    return all.least - scene->least < scene->most - all.most ? all.least : all.most;
}

static void judge(const Rivals *rivals, const Scene *scene, uint32_t scale) {
    Study *study = rivals->study;
    double times = rival_scales[scale];
    const Outing *paper = &rivals->outings[RIVAL_PAPER][scale];
    Tally percent = {0}, contact = {0};
    for (uint32_t i = RIVAL_IMPROVED; i < rivals->count; i++) {
        const Record *record = &rivals->outings[i][scale].record;
        tally_add(&percent, record_arrived_percent(record));
        tally_add(&contact, record_contact_s(record) /
                                record_contact_s(&rivals->outings[RIVAL_CONTROL][scale].record));
    }
    bool is_judged = scale < SCALE_COUNT - 1;
    study_find(study, tally_of(record_arrived_percent(&paper->record)),
               at_least(LEAST_PAPER_PERCENT), "×%g, paper's form: arrive, %% (published: %g)",
               times, scene->published_percent[scale]);
    if (scene->binds_paper && is_judged)
        study_find(study, tally_of(scene->measure(&paper->seen)),
                   between(scene->least, scene->most), "×%g, paper's form: %s", times,
                   scene->behaviour);
    study_find(study, tally_of(percent.least), at_least(LEAST_IMPROVED_PERCENT[scale]),
               "×%g, improved form: arrive, %%", times);
    study_find(study, tally_of(contact.most), is_judged ? at_most(MOST_CONTACT) : reported(),
               "×%g, improved form: contact, as a share of the control's", times);
    study_find(study, tally_of(worst_behaviour(rivals, scene, scale)),
               is_judged ? between(scene->least, scene->most) : reported(),
               "×%g, improved form: %s", times, scene->behaviour);
}

static void report_diagram(const Rivals *rivals) {
    for (uint32_t rival = 0; rival <= RIVAL_IMPROVED; rival++) {
        const Tally *bins = rivals->outings[rival][1].seen.speeds_mps[0];
        for (uint32_t bin = 1; bin <= 5; bin += 4)
            study_find(rivals->study, bins[bin],
                       bin == 1 ? reported() : compared_with("about 0.55 in real crossings"),
                       "×10, %s: m/s at the centre, at %g to %g /m²", rival_names[rival],
                       bin * DENSITY_BIN_PER_M2, (bin + 1) * DENSITY_BIN_PER_M2);
    }
    rivals_draw_diagrams(rivals);
}

#define AT_EACH_SCALE(name) name " ×1", name " ×10", name " ×100"

static void tabulate(const Rivals *rivals, const Scene *scene) {
    static const char *const rows[] = {AT_EACH_SCALE("control"), AT_EACH_SCALE("paper's form"),
                                       AT_EACH_SCALE("improved form")};
    static const char *const columns[] = {"arrive, %", "trials in which all do, %", "contact, s",
                                          "travel, s", "behaviour"};
    for (uint32_t row = 0; row < COUNT_OF(rows); row++) {
        const Outing *it = &rivals->outings[row / SCALE_COUNT][row % SCALE_COUNT];
        double values[COUNT_OF(columns)] = {
            record_arrived_percent(&it->record),
            100.0 * it->record.whole_trials / it->record.trials, record_contact_s(&it->record),
            record_travel_s(&it->record), scene->measure(&it->seen)};
        for (uint32_t i = 0; i < COUNT_OF(columns); i++)
            study_find(rivals->study, tally_of(values[i]), reported(), "%s: %s", rows[row],
                       i + 1 < COUNT_OF(columns) ? columns[i] : scene->behaviour);
    }
    rivals->study->result.grid =
        (FindingGrid){scene->behaviour, rows, columns, COUNT_OF(rows), COUNT_OF(columns)};
}

static void run(Study *study) {
    const Scene *scene = study->test->details;
    Rivals *rivals = rivals_run(study, scene->draws_diagram);
    if (!rivals) return;
    for (uint32_t scale = 0; scale < SCALE_COUNT; scale++) judge(rivals, scene, scale);
    if (scene->draws_diagram) report_diagram(rivals);
    tabulate(rivals, scene);
    rivals_draw_floors(rivals);
    rivals_destroy(rivals);
}

#define SCENE(short_name, its_title, its_set_up, its_behaviour, ...)                           \
    {                                                                                          \
        .name = (short_name), .scenario = "marl-" short_name, .title = (its_title),            \
        .set_up = (its_set_up),                                                                \
        .criterion =                                                                           \
            "The paper's form brings 95 % home at every scale. The improved form brings 99 % " \
            "home at ×1 and ×10, with at most 0.65 of the control's contact, and 95 % at "   \
            "×100. " its_behaviour,                                                            \
        .seeds = 100, .run = run, .details = &(const Scene){__VA_ARGS__},                      \
    }

// The paper points 87.75 for 1D2G at ×1, but counts 1,509 of 2,000.
const ValidationTest marl_scenes[] = {
    SCENE("qvs", "Quickest or shortest",
          "23 agents pass a wall with a door on their way and another 3 m aside.",
          "15 to 50 % of its agents take the far door.", {98.6, 79.1, 5.7},
          "share that takes the far door", observed_far, .least = 0.15, .most = 0.5),
    SCENE("1d2g", "One door, two groups", "Two groups of 10 meet at a door that is 1 m wide.",
          "The flow through the door reverses more than once in a trial.", {75.45, 56.6, 4.65},
          "reversals in a trial", observed_reversals, .least = 2, .most = INFINITY),
    SCENE("2d2g", "Two doors, two groups",
          "Two groups of 4 meet at a wall with two doors. Segregation is the difference between "
          "the shares of each that take the upper one.",
          "In both forms, segregation is at least 0.9.", {90.75, 42.56, 17.4}, "segregation",
          observed_segregation, .least = 0.9, .most = INFINITY, .binds_paper = true),
    SCENE("4wi", "The crossroads",
          "Four groups of 3 cross where two corridors meet. Rotation is 1 if everybody in every "
          "trial passes the centre on the same hand, and 0 if half do.",
          "Its rotation is at least 0.9.", {87.75, 79.9, 16}, "rotation", observed_rotation,
          .least = 0.9, .most = INFINITY, .draws_diagram = true),
    SCENE("ff", "The free field",
          "15 agents leave the middle of a field for goals of their own. The detour is the length "
          "of a path over the straight distance.",
          "Its detour is at most 1.05.", {93.5, 80.2, 93}, "detour", observed_detour, .most = 1.05),
};
