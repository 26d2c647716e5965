#include "behavior/agenda.h"

// Until a jam has shown what an exit passes, it is taken for a door of about a metre.
static const float USUAL_FLOW_PER_S = 1.5f;

bool agenda_create(Agenda *agenda, const Playbook *playbook) {
    *agenda = (Agenda){.option_count = playbook->option_count,
                       .jam_count = playbook->watches_jams ? playbook->area_count : 0,
                       .goal_count = playbook->goal_count};
    agenda->taken = NEW(uint64_t, agenda->option_count);
    agenda->jams = NEW(Jam, agenda->jam_count);
    agenda->goals = NEW(Vec2, agenda->goal_count);
    if (!agenda->taken || !agenda->jams || !agenda->goals) return false;
    for (uint32_t i = 0; i < agenda->jam_count; i++) agenda->jams[i].flow_per_s = USUAL_FLOW_PER_S;
    return true;
}

void agenda_free(Agenda *agenda) {
    free(agenda->itineraries.items);
    free(agenda->unused.items);
    free(agenda->taken);
    free(agenda->jams);
    free(agenda->goals);
    free(agenda->paths.items);
    free(agenda->unused_paths.items);
    talkers_free(&agenda->talkers);
}

void agenda_archive(Archive *archive, Agenda *agenda) {
    ARCHIVE_ARRAY(archive, agenda->itineraries.items, agenda->itineraries.count);
    ARCHIVE_ARRAY(archive, agenda->unused.items, agenda->unused.count);
    ARCHIVE_ARRAY(archive, agenda->taken, agenda->option_count);
    ARCHIVE_ARRAY(archive, agenda->jams, agenda->jam_count);
    talkers_archive(archive, &agenda->talkers);
    ARCHIVE(archive, agenda->in_phase);
    ARCHIVE(archive, agenda->alarm);
    ARCHIVE(archive, agenda->exited);
    ARCHIVE(archive, agenda->finished);
    ARCHIVE(archive, agenda->stuck_events);
    if (archive->mode != ARCHIVE_READ) return;
    agenda->itineraries.capacity = agenda->itineraries.count;
    agenda->unused.capacity = agenda->unused.count;
    archive->failed = archive->failed || !agenda_reserve(agenda, 0);
}

bool agenda_reserve(Agenda *agenda, uint32_t extra) {
    size_t most = (size_t)agenda->itineraries.count + extra;
    return ARRAY_RESERVE_SCATTERED(&agenda->itineraries, most) &&
           ARRAY_RESERVE(&agenda->unused, most);
}

uint32_t agenda_busy_count(const Agenda *agenda) {
    uint32_t count = 0;
    for (int phase = FIRST_BUSY_PHASE; phase < PHASE_COUNT; phase++)
        count += agenda->in_phase[phase];
    return count;
}
