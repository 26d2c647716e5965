// What a job hears from its workers.
#pragma once

#include "jobs/kind.h"

// Each part of the input is a message to a sweep that has tasks out. Nothing is connected to.
void try_letters(ByteView input);
