#include "analysis/validation/public_data.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define OPENTRAJ "github.com/crowdbotp/OpenTraj, in datasets/"
#define TRAJECTRON "github.com/StanfordASL/Trajectron-plus-plus, in experiments/pedestrians/raw/"

static const struct {
    const char *folder, *origin;
} origins[] = {
    {"eth/seq_eth/", OPENTRAJ "ETH/seq_eth"},
    {"juelich/corridor_bi/", OPENTRAJ "HERMES/Corridor-2D"},
    {"ucy/zara01/", TRAJECTRON "zara1/test"},
    {"ucy/students03/", TRAJECTRON "univ/test"},
    {"ngsim/", "github.com/SENAmylove/Garbage, where its name ends in _4_0-1mins_no_overlap.csv"},
};

static const char *origin_of(const char *file) {
    for (size_t i = 0; i < COUNT_OF(origins); i++)
        if (strncmp(file, origins[i].folder, strlen(origins[i].folder)) == 0)
            return origins[i].origin;
    return "its authors";
}

bool public_data_path(const char *file, char path[PATH_MAX]) {
    const char *folder = getenv("THRONG_DATA");
    snprintf(path, PATH_MAX, "%s/%s", folder ? folder : "", file);
    return folder && *folder && access(path, F_OK) == 0;
}

bool public_data_find(Study *study, const char *file, char path[PATH_MAX]) {
    if (public_data_path(file, path)) return true;
    study_find(study, tally_of(NAN),
               compared_with("needs $THRONG_DATA/%s, from %s", file, origin_of(file)), "not run");
    return false;
}
