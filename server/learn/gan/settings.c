#include "learn/gan/settings.h"

#define OWN "; -1 for the form's own", .preset = -1, .min = -1

static const char *const forms[] = {[GAN_IMPROVED] = "improved", [GAN_PAPER] = "paper", NULL};
static const char *const halves[] = {"none", "half", NULL};

const TrainerSetting gan_settings[GAN_SETTING_COUNT] = {
    [GAN_SET_FORM] = {"form", "the best that is known, or that of the paper's code",
                      .words = forms},
    [GAN_SET_REGION] = {"region",
                        "that people cross, as corners X,Y,... or WKT; else a box is proposed",
                        .is_text = true},
    [GAN_SET_INTERVAL] = {"interval", "between points, in s; 0 for 0.4, or more in a slow crowd",
                          .max = 60},
    [GAN_SET_HOLD_OUT] = {"hold_out", "the tracks that are kept from it, for its verdict",
                          .words = halves},
    [GAN_SET_UPDATES] = {"updates", "of the step networks" OWN, 1e7, true},
    [GAN_SET_RATE] = {"rate", "Adam's, for the step networks" OWN, 1e6},
    [GAN_SET_DISTANCE] = {"distance", "the weight of the distance loss on steps" OWN, 1e4},
    [GAN_SET_UNROLL] = {"unroll", "updates by which the step discriminator is ahead" OWN, 50, true},
    [GAN_SET_ENTRY_UPDATES] = {"entry_updates", "of the entry networks" OWN, 1e7, true},
    [GAN_SET_ENTRY_RATE] = {"entry_rate", "Adam's, for the entry networks" OWN, 1e6},
    [GAN_SET_ENTRY_DISTANCE] = {"entry_distance", "the weight of that loss on entries" OWN, 1e4},
    [GAN_SET_ENTRY_UNROLL] = {"entry_unroll", "updates by which their discriminator is ahead" OWN,
                              50, true},
    [GAN_SET_GATES] = {"gates", "the most ways in that entries are sorted into" OWN, GAN_MOST_GATES,
                       true},
    [GAN_SET_TAIL] = {"tail", "of the steps' noise: 0 is uniform, and near 1 it is long" OWN,
                      0.999},
    [GAN_SET_BLUR] = {"blur", "the sd by which examples are moved, as a share of the region" OWN,
                      0.5},
    [GAN_SET_DECAY] = {"decay", "of the weights in an update, as a multiple of the rate" OWN, 10},
    [GAN_SET_AVERAGED] = {"averaged", "the share of updates that the model is a mean of" OWN, 1},
    [GAN_SET_COOLING] = {"cooling", "the share of the rates that is lost by the end" OWN, 1},
};

static const double own[GAN_SETTING_COUNT][GAN_FORM_COUNT] = {
    [GAN_SET_UPDATES] = {6000, 10000},
    [GAN_SET_RATE] = {3e-3, 1e-3},
    [GAN_SET_DISTANCE] = {4, 100},
    [GAN_SET_UNROLL] = {0, 10},
    [GAN_SET_ENTRY_UPDATES] = {1500, 10000},
    [GAN_SET_ENTRY_RATE] = {1e-3, 1e-4},
    [GAN_SET_ENTRY_DISTANCE] = {20, 0},
    [GAN_SET_ENTRY_UNROLL] = {10, 10},
    [GAN_SET_GATES] = {GAN_MOST_GATES, 1},
    [GAN_SET_TAIL] = {0.99, 0},
    [GAN_SET_BLUR] = {0.02, 0},
    [GAN_SET_DECAY] = {0.3, 0},
    [GAN_SET_AVERAGED] = {0.12, 0},
    [GAN_SET_COOLING] = {0.9, 0},
};

double gan_setting(const Lesson *lesson, GanSetting setting) {
    double given = lesson->settings[setting];
    return given >= 0 ? given : own[setting][gan_form(lesson)];
}
