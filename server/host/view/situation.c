#include "host/view/situation.h"

#include "host/packet.h"
#include "host/places.h"
#include "host/view/scene_parts.h"

static void describe_muster(Archive *archive, void *subject) {
    const Snapshot *snapshot = subject;
    for (uint32_t i = 0; i < snapshot->avatar_count; i++) {
        const AvatarView *it = &snapshot->avatars[i];
        uint32_t member[] = {it->id, it->team, it->solid | it->noticed << 1 | it->reported << 2};
        ARCHIVE(archive, member);
    }
    archive_bytes(archive, snapshot->cleared, snapshot->room_count);
}

SituationHashes situation_hashes(const Snapshot *snapshot) {
    return (SituationHashes){snapshot->hazards ? snapshot->hazards->hash : 0,
                             archive_hash(describe_muster, snapshot)};
}

typedef struct {
    Throng__V1__Fire fire;
    Throng__V1__Vector at;
} FireView;

typedef struct {
    Throng__V1__SmokePatch patch;
    Throng__V1__Vector low;
} PatchView;

static Throng__V1__Fire *view_fire(const WorldDef *def, const Fire *from, FireView *out) {
    *out = (FireView){THRONG__V1__FIRE__INIT, place_to_wire(def, from->at_m)};
    out->fire.number = from->number;
    out->fire.surface = from->surface;
    out->fire.at_m = &out->at;
    out->fire.radius_m = as_written(from->radius_m);
    out->fire.spread_mps = as_written(from->spread_mps);
    return &out->fire;
}

static Throng__V1__SmokePatch *view_patch(const WorldDef *def, const Hazards *hazards,
                                          const SmokePatch *from, PatchView *out) {
    *out = (PatchView){THRONG__V1__SMOKE_PATCH__INIT, place_to_wire(def, from->low_m)};
    out->patch.surface = from->surface;
    out->patch.low_m = &out->low;
    out->patch.cell_m = from->cell_m;
    out->patch.columns = from->columns;
    out->patch.rows = from->rows;
    out->patch.runs = hazards->runs.items + from->runs.first;
    out->patch.n_runs = from->runs.count;
    return &out->patch;
}

bool situation_pack_hazards(const Snapshot *snapshot, Bytes *out) {
    static const Hazards none;
    const Hazards *from = snapshot->hazards ? snapshot->hazards : &none;
    FireView fires[WORLD_MAX_FIRES];
    Throng__V1__Fire *fire_list[WORLD_MAX_FIRES];
    PatchView *patches = NEW(PatchView, from->patches.count);
    Throng__V1__Hazards hazards = THRONG__V1__HAZARDS__INIT;
    hazards.fires = fire_list;
    hazards.smoke = NEW(Throng__V1__SmokePatch *, from->patches.count);
    bool ok = patches && hazards.smoke;
    for (uint32_t i = 0; i < from->fires.count; i++)
        fire_list[hazards.n_fires++] =
            view_fire(site_def(snapshot->site), &from->fires.items[i], &fires[i]);
    for (uint32_t i = 0; ok && i < from->patches.count; i++)
        hazards.smoke[hazards.n_smoke++] =
            view_patch(site_def(snapshot->site), from, &from->patches.items[i], &patches[i]);
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.hazards = &hazards;
    ok = ok && message_append(&frame.base, out);
    free(patches);
    free(hazards.smoke);
    return ok;
}

bool situation_pack_muster(const Snapshot *snapshot, Bytes *out) {
    Throng__V1__Member *members = NEW(Throng__V1__Member, snapshot->avatar_count);
    Throng__V1__Muster muster = THRONG__V1__MUSTER__INIT;
    muster.members = NEW(Throng__V1__Member *, snapshot->avatar_count);
    muster.cleared = NEW(char *, snapshot->room_count);
    bool ok = members && muster.members && muster.cleared;
    for (uint32_t i = 0; ok && i < snapshot->avatar_count; i++) {
        const AvatarView *from = &snapshot->avatars[i];
        throng__v1__member__init(muster.members[muster.n_members++] = &members[i]);
        members[i].avatar = from->id;
        members[i].team = team_name(site_def(snapshot->site), from->team);
        members[i].solid = from->solid;
        members[i].noticed = from->noticed;
        members[i].reported = from->reported;
    }
    for (uint32_t i = 0; ok && i < snapshot->room_count; i++) {
        const WorldDef *def = site_def(snapshot->site);
        if (snapshot->cleared[i])
            muster.cleared[muster.n_cleared++] = def->areas[def->drill.rooms[i]].name;
    }
    Throng__V1__Frame frame = THRONG__V1__FRAME__INIT;
    frame.muster = &muster;
    ok = ok && message_append(&frame.base, out);
    free(members);
    free(muster.members);
    free(muster.cleared);
    return ok;
}

Throng__V1__Frame *situation_create(const Snapshot *snapshot) {
    Bytes bytes = {0};
    Throng__V1__Frame *frame = NULL;
    if (situation_pack_hazards(snapshot, &bytes) && situation_pack_muster(snapshot, &bytes))
        frame = throng__v1__frame__unpack(NULL, bytes.count, bytes.items);
    free(bytes.items);
    return frame;
}

bool situation_pack_switches(const Snapshot *snapshot, Bytes *out) {
    uint8_t alarm = snapshot->alarm;
    out->count = 0;
    return bytes_append(out, &alarm, 1) &&
           (snapshot->door_count == 0 ||
            bytes_append(out, snapshot->doors, snapshot->door_count)) &&
           (!snapshot->hazards || situation_pack_hazards(snapshot, out)) &&
           (snapshot->avatar_count + snapshot->room_count == 0 ||
            situation_pack_muster(snapshot, out));
}
