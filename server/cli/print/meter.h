// Shows the progress of a long command on standard error, and stops it on a signal to end.
#pragma once

#include "host/progress.h"

typedef struct {
    const char *label;
    bool on_terminal, drawn;
    double started_s, next_s;
} Meter;

// From now on those signals make the Progress ask for a stop.
Progress meter_start(Meter *meter, const char *label);

// Shows a share from 0 to 1 and some words, if that is due. False once a signal has come.
bool meter_show(Meter *meter, double done, const char *words);

// Wipes the bar, so call it before printing anything else.
void meter_stop(Meter *meter);

double meter_elapsed_s(const Meter *meter);
