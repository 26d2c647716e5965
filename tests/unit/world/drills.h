// Commands and questions for the tests of drills. Places are in the scenario's coordinates.
#pragma once

#include "diary.h"
#include "world/conduct.h"

static inline Command drill_act(AgentId avatar, Action action) {
    return (Command){.kind = COMMAND_ACT, .agent = avatar, .subject = NO_DOOR, .value = action};
}

static inline Command drill_at(const Diary *diary, Command command, uint32_t surface, Vec2 at_m) {
    command.point = fixture_point(diary->world, at_m.x, at_m.y).at_m;
    command.has_surface = true;
    command.surface = surface;
    return command;
}

static inline AvatarView drill_view(const Diary *diary, AgentId avatar) {
    Snapshot *now = fixture_look(diary->world);
    const AvatarView *found = snapshot_avatar(now, avatar);
    if (!found) fail_with("there is no avatar %u", avatar.value);
    AvatarView view = *found;
    snapshot_release(now);
    return view;
}

static inline Conduct drill_conduct(const Diary *diary, AgentId avatar) {
    uint32_t count;
    const Conduct *all = world_conducts(diary->world, &count);
    for (uint32_t i = 0; i < count; i++)
        if (all[i].id == avatar.value) return all[i];
    fail_with("avatar %u has no conduct", avatar.value);
}
