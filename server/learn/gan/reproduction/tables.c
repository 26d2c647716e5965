// Every generator against tracks that it has not seen.
#include "learn/gan/likeness.h"
#include "learn/gan/reproduction/contest.h"

enum { DRAWS = 20, COLUMN_COUNT = LIKENESS_FIRST_HALF + 1, ROW_COUNT = 1 + RIVAL_COUNT };

static const char *const columns[COLUMN_COUNT] = {
    "entry, m",           "exit, m",    "track, m",     "speed, m/s",
    "acceleration, m/s²", "nearest, m", "discarded, %", "share from the left"};

static const char *const rows[ROW_COUNT] = {"floor: the taught tracks", GAN_RIVAL_NAMES};

typedef struct {
    Tally cells[ROW_COUNT][COLUMN_COUNT];
    uint32_t row_count, poor_count;
} Table;

static void add_row(Tally *row, const Likeness *likeness) {
    for (uint32_t i = 0; i < COLUMN_COUNT; i++) tally_add(&row[i], likeness->values[i]);
}

static void shuffle(const Walks *walks, Random *random, Walks *out) {
    for (uint32_t i = 0; i < walks->list.count; i++) {
        walks_add(out, walks->list.items[i], walk_points(walks, i));
        if (out->out_of_memory) return;
        uint32_t other = random_below(random, i + 1);
        SWAP(Walk, out->list.items[i], out->list.items[other]);
    }
}

// Only so many tracks count as are held out, so each draw has the taught ones in another order. The
// floor's nearest is that of the tracks that were held out.
static bool measure_floor(const Footage *footage, Tally *row) {
    Likeness reverse, mean = {0};
    bool fits = likeness_measure(footage, &footage->held_out, &footage->held_out, &reverse);
    for (uint32_t draw = 1; fits && draw <= DRAWS; draw++) {
        Random random = random_stream(draw, RANDOM_PATH, 0, 0);
        Walks shuffled = {0};
        Likeness one = {0};
        shuffle(&footage->taught, &random, &shuffled);
        fits = likeness_measure(footage, &shuffled, &footage->held_out, &one);
        for (uint32_t i = 0; i < LIKENESS_COUNT; i++) mean.values[i] += one.values[i] / DRAWS;
        walks_free(&shuffled);
    }
    if (!fits) return false;
    mean.values[LIKENESS_NEAREST] = reverse.values[LIKENESS_NEAREST];
    add_row(row, &mean);
    return true;
}

static bool measure(Study *study, Table *out) {
    Contest *it = contest_open(study, RIVAL_COUNT);
    if (!it) return false;
    bool fits = measure_floor(&it->footage, out->cells[0]);
    for (GanRival rival = 0; rival < it->rival_count; rival++)
        for (uint32_t seed = 0; fits && seed < it->seed_count; seed++) {
            Likeness likeness;
            fits = likeness_of_maker(&it->footage, contest_maker(it, rival, seed),
                                     &it->footage.held_out, DRAWS, &likeness);
            add_row(out->cells[1 + rival], &likeness);
            out->poor_count += rival == RIVAL_GAN && it->entrants[rival][seed].is_poor;
        }
    out->row_count = 1 + it->rival_count;
    contest_note_memory(it, fits);
    contest_close(it);
    return fits;
}

static void judge_worst(Study *study, const Table *table, LikenessMeasure measure,
                        Criterion criterion) {
    Tally seeds = table->cells[1 + RIVAL_GAN][measure];
    study_find(study, tally_of(measure == LIKENESS_NEAREST ? seeds.least : seeds.most), criterion,
               "the GAN's worst seed, %s", columns[measure]);
}

static void conclude(Study *study, const Table *table) {
    judge_worst(study, table, LIKENESS_DISCARDED, below(5));
    study_find(study, tally_of(table->poor_count), exactly(0), "the GAN's seeds that are poor");
    for (uint32_t row = 0; row < table->row_count; row++)
        for (uint32_t i = 0; i < COLUMN_COUNT; i++)
            study_find(study, table->cells[row][i], reported(), "%s, %s", rows[row], columns[i]);
    study->result.grid = (FindingGrid){"Generator", rows, columns, table->row_count, COLUMN_COUNT};
}

static void run_eth(Study *study) {
    static const double most[] = {0.60, 0.52, 0.60, 0.07, 0.10};
    Table table = {0};
    if (!measure(study, &table)) return;
    for (LikenessMeasure i = 0; i < COUNT_OF(most); i++)
        judge_worst(study, &table, i, at_most(most[i]));
    judge_worst(study, &table, LIKENESS_NEAREST, at_least(0.22));
    conclude(study, &table);
}

static void run_zara(Study *study) {
    Table table = {0};
    if (measure(study, &table)) conclude(study, &table);
}

const ValidationTest gan_held_out_eth = {
    .name = "held-out-eth",
    .title = "Against unseen tracks at the ETH entrance",
    .set_up =
        "Each generator is fitted to 121 of the 241 tracks, once for each seed, and 20 draws "
        "of 240 are compared with the other 120.",
    .criterion =
        "With every seed the GAN is near the floor in each measure, does not copy, and "
        "has few of its trajectories discarded.",
    .seeds = 3,
    .details = &(const Venue){"eth/seq_eth/obsmat.txt", .region = "0,0,10,12", .holds_out = true},
    .run = run_eth,
    .scenario = "gan-eth",
    .sets_duration = true,
    .simulates_nobody = true};

const ValidationTest gan_held_out_zara = {
    .name = "held-out-zara01",
    .title = "Against unseen tracks on the pavement of zara01",
    .set_up = "The same, with the same settings, in the region that training proposes.",
    .criterion = "No training is reported as poor, and few trajectories are discarded.",
    .seeds = 3,
    .details = &(const Venue){"ucy/zara01/crowds_zara01.txt", .fps = 25, .holds_out = true},
    .run = run_zara,
    .scenario = "gan-eth",
    .sets_duration = true,
    .simulates_nobody = true};
