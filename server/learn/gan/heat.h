// Maps of where people are, as the share of their time that they spend in each cell.
#pragma once

#include "learn/gan/walks.h"

// An empty map of a box, with the smallest round cells that it can have.
GanHeat heat_over(Box box);

// Replaces the map's shares by those of the walks, which it looks at four times in each interval.
void heat_fill(GanHeat *heat, const Walks *walks);

// The sum of the differences of two maps with the same cells, from 0 to 2.
double heat_difference(const GanHeat *a, const GanHeat *b);

Vec2 heat_middle(const GanHeat *heat);  // the mean of the places, by their shares
