// What a site knows of its recorded populations.
#include "world/site/parts.h"

// A head is tracked, and may lean over a wall by so much.
static const float LEANING_M = 0.1f;

// A jump of the tracker is no reason to look further for bodies in every tick.
static const float FASTEST_MPS = 50;

TapeIds world_def_tape_ids(const WorldDef *def, uint32_t population) {
    TapeIds ids = {.first = 1, .first_repeat = TAPE_FIRST_REPEAT_ID};
    for (uint32_t i = 0; i < def->population_count; i++) {
        const PopulationDef *it = &def->populations[i];
        uint32_t tracks = it->playback.tape ? it->playback.tape->tracks.count : 0;
        uint32_t repeated = it->playback.loops ? tracks : 0;
        ids.repeat_step += repeated;
        if (i == population) ids.count = tracks;
        if (i >= population) continue;
        ids.first += population_def_start_count(it) + tracks;
        ids.first_repeat += repeated;
    }
    return ids;
}

Status site_cast_tape(Site *site, uint32_t population, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    const Tape *tape = def->playback.tape;
    if (!tape)
        return error_at(err, population_pos(site->def, population), STATUS_INVALID,
                        "the tracks of population \"%s\" are missing", def->name);
    site->kinds[population].tape_ids = world_def_tape_ids(site->def, population);
    if (def->playback.loops) site->most_id = TAPE_FIRST_REPEAT_ID - 1;
    float fastest_mps = 0;
    for (uint32_t i = 0; i < tape->tracks.count; i++) {
        site->widest_radius_m = maxf(site->widest_radius_m, tape->tracks.items[i].radius_m);
        for (const TapeSample *from = tape_first(tape, i); from < tape_last(tape, i); from++)
            fastest_mps = maxf(fastest_mps, vec2_distance(from->at_m, from[1].at_m) /
                                                (float)(from[1].time_s - from->time_s));
    }
    site->fastest_track_mps = maxf(site->fastest_track_mps, minf(fastest_mps, FASTEST_MPS));
    return STATUS_OK;
}

static bool is_on_floor(const Site *site, uint32_t level, Vec2 at_m) {
    return box_contains(box_grown(site->building.charts[level].box, LEANING_M), at_m) &&
           (region_contains(&site->walls.floor, at_m) ||
            walls_clearance(&site->walls, at_m, LEANING_M) < LEANING_M);
}

// The first sample that is off the floor, or that the track reaches through a wall. NULL for none.
static const TapeSample *find_stray(const Site *site, const PopulationDef *def, uint32_t track,
                                    Vec2 *at_m) {
    const Tape *tape = def->playback.tape;
    Vec2 inside_m = {0};
    bool was_inside = false;
    for (const TapeSample *it = tape_first(tape, track); it <= tape_last(tape, track); it++) {
        *at_m = building_to_chart(&site->building, def->level, it->at_m);
        if (!is_on_floor(site, def->level, *at_m)) return it;
        bool is_inside = region_contains(&site->walls.floor, *at_m);
        if (was_inside && is_inside && vec2_distance(inside_m, *at_m) > LEANING_M &&
            walls_bar_step(&site->walls, (Segment){inside_m, *at_m}))
            return it;
        inside_m = *at_m;
        was_inside = is_inside;
    }
    return NULL;
}

Status site_survey_tape(Site *site, uint32_t population, Error *err) {
    const PopulationDef *def = &site->def->populations[population];
    const Tape *tape = def->playback.tape;
    const TapeSample *first = NULL;
    uint32_t strays = 0, first_track = 0;
    for (uint32_t track = tape ? tape->tracks.count : 0; track-- > 0;) {
        const TapeSample *stray = find_stray(site, def, track, &(Vec2){0});
        if (!stray) continue;
        strays++;
        first = stray;
        first_track = track;
    }
    if (!first) return STATUS_OK;
    Error warning;
    error_format(&warning, population_pos(site->def, population),
                 "%u of the %u tracks of population \"%s\" leave%s the walkable area, as track %s "
                 "does at %s at t = %g s; they are played as recorded, through any wall",
                 strays, tape->tracks.count, def->name, strays == 1 ? "s" : "",
                 tape_name(tape, first_track),
                 phrase_place(site->def, def->level, first->at_m).text,
                 def->playback.start_s + first->time_s);
    return site_warn(site, &warning, place_in_plan(site->def, def->level, first->at_m), err);
}
