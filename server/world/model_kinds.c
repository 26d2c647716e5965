#include "world/model_kinds.h"

#include <string.h>

#include "base/memory.h"
#include "behavior/gan/model.h"
#include "steer/heter/library.h"
#include "steer/marl/policy.h"
#include "steer/ttc/cttc.h"

const ModelKind model_kinds[] = {
    {"cttc", "signals that get a crowd past itself sooner", cttc_check},
    {"gan", "an endless crowd that resembles a recording", gan_check},
    {"marl", "walking that is learned from rewards alone", marl_check},
    {"heter", "libraries of the velocities of recorded people and vehicles", heter_check},
};

const uint32_t model_kind_count = COUNT_OF(model_kinds);

const ModelKind *model_kind_find(const char *name) {
    for (const ModelKind *it = model_kinds; it < model_kinds + model_kind_count; it++)
        if (strcmp(it->name, name) == 0) return it;
    return NULL;
}
