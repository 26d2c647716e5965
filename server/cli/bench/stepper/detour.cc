// Recast's DetourCrowd, as a peer: one polygon, velocity requests, and avoidance alone with its
// default sampling. It keeps six neighbours at most, so its range is set to hold about that many.
#include <recastnavigation/DetourCrowd.h>
#include <recastnavigation/DetourNavMeshBuilder.h>

#include <cmath>
#include <memory>
#include <vector>

#include "cli/bench/stepper/stepper.h"

namespace {

constexpr float RANGE_M = 1.6f, ACCELERATION_MPS2 = 8, CELL_M = 0.1f, HEIGHT_M = 2;

struct Peer {
    dtNavMesh mesh;
    dtCrowd crowd;
    std::vector<SceneAgent> agents;
    float side_m;
};

// Detour's y is up, so the plane is its x and z.
bool build_floor(dtNavMesh &mesh, float side_m) {
    auto cells = static_cast<unsigned short>((side_m + 2 * SCENE_MARGIN_M) / CELL_M);
    const unsigned short vertices[] = {0, 0, 0, 0, 0, cells, cells, 0, cells, cells, 0, 0};
    const unsigned short polygon[] = {0, 1, 2, 3, 0xffff, 0xffff, 0xffff, 0xffff}, flags = 1;
    const unsigned char area = 0;
    dtNavMeshCreateParams params = {};
    params.verts = vertices;
    params.vertCount = params.nvp = 4;
    params.polys = polygon;
    params.polyFlags = &flags;
    params.polyAreas = &area;
    params.polyCount = 1;
    params.bmin[0] = params.bmin[2] = -SCENE_MARGIN_M;
    params.bmax[0] = params.bmax[2] = side_m + SCENE_MARGIN_M;
    params.bmax[1] = params.walkableHeight = HEIGHT_M;
    params.walkableRadius = params.walkableClimb = SCENE_RADIUS_M;
    params.cs = params.ch = CELL_M;
    unsigned char *data = nullptr;
    int size = 0;
    return dtCreateNavMeshData(&params, &data, &size) &&
           dtStatusSucceed(mesh.init(data, size, DT_TILE_FREE_DATA));
}

void *create(const StepScene *scene) {
    auto peer = std::make_unique<Peer>();
    peer->agents.assign(scene->agents, scene->agents + scene->count);
    peer->side_m = scene->side_m;
    if (!build_floor(peer->mesh, scene->side_m) ||
        !peer->crowd.init(static_cast<int>(scene->count), SCENE_RADIUS_M, &peer->mesh))
        return nullptr;
    dtCrowdAgentParams params = {};
    params.radius = SCENE_RADIUS_M;
    params.height = HEIGHT_M;
    params.maxAcceleration = ACCELERATION_MPS2;
    params.maxSpeed = SCENE_TOP_SPEED_MPS;
    params.collisionQueryRange = params.pathOptimizationRange = RANGE_M;
    params.updateFlags = DT_CROWD_OBSTACLE_AVOIDANCE;
    for (const SceneAgent &agent : peer->agents) {
        const float at[] = {agent.x_m, 0, agent.y_m};
        int index = peer->crowd.addAgent(at, &params);
        if (index < 0 || peer->crowd.getAgent(index)->state != DT_CROWDAGENT_STATE_WALKING)
            return nullptr;
    }
    return peer.release();
}

bool step(void *simulator) {
    auto *peer = static_cast<Peer *>(simulator);
    for (int i = 0; i < peer->crowd.getAgentCount(); i++) {
        const float *at = peer->crowd.getAgent(i)->npos;
        float wish_mps[2];
        scene_agent_wish(&peer->agents[i], peer->side_m, at[0], at[2], wish_mps);
        const float request[] = {wish_mps[0], 0, wish_mps[1]};
        peer->crowd.requestMoveVelocity(i, request);
    }
    peer->crowd.update(1.0f / SCENE_TICK_RATE_HZ, nullptr);
    return true;
}

double mean_speed_mps(void *simulator) {
    dtCrowd &crowd = static_cast<Peer *>(simulator)->crowd;
    double sum = 0;
    for (int i = 0; i < crowd.getAgentCount(); i++)
        sum += std::hypot(crowd.getAgent(i)->vel[0], crowd.getAgent(i)->vel[2]);
    return sum / crowd.getAgentCount();
}

void destroy(void *simulator) { delete static_cast<Peer *>(simulator); }

}  // namespace

const Stepper detour_stepper = {create, step, mean_speed_mps, destroy};
