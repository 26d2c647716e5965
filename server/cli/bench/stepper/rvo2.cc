// The RVO2 library of the University of North Carolina, as a peer.
#include <RVO.h>

#include <vector>

#include "cli/bench/stepper/stepper.h"

namespace {

struct Peer {
    RVO::RVOSimulator simulator;
    std::vector<SceneAgent> agents;
    float side_m;
};

void *create(const StepScene *scene) {
    auto *peer = new Peer;
    peer->agents.assign(scene->agents, scene->agents + scene->count);
    peer->side_m = scene->side_m;
    peer->simulator.setTimeStep(1.0f / SCENE_TICK_RATE_HZ);
    peer->simulator.setAgentDefaults(SCENE_RANGE_M, SCENE_NEIGHBORS, SCENE_HORIZON_S,
                                     SCENE_HORIZON_S, SCENE_RADIUS_M, SCENE_TOP_SPEED_MPS);
    for (const SceneAgent &agent : peer->agents)
        peer->simulator.addAgent(RVO::Vector2(agent.x_m, agent.y_m));
    return peer;
}

bool step(void *simulator) {
    auto *peer = static_cast<Peer *>(simulator);
    for (size_t i = 0; i < peer->agents.size(); i++) {
        const RVO::Vector2 &at = peer->simulator.getAgentPosition(i);
        float wish_mps[2];
        scene_agent_wish(&peer->agents[i], peer->side_m, at.x(), at.y(), wish_mps);
        peer->simulator.setAgentPrefVelocity(i, RVO::Vector2(wish_mps[0], wish_mps[1]));
    }
    peer->simulator.doStep();
    return true;
}

double mean_speed_mps(void *simulator) {
    auto *peer = static_cast<Peer *>(simulator);
    double sum = 0;
    for (size_t i = 0; i < peer->agents.size(); i++)
        sum += RVO::abs(peer->simulator.getAgentVelocity(i));
    return sum / static_cast<double>(peer->agents.size());
}

void destroy(void *simulator) { delete static_cast<Peer *>(simulator); }

}  // namespace

const Stepper rvo2_stepper = {create, step, mean_speed_mps, destroy};
