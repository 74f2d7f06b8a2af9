/* Rules that change with the generation, and repeat. */
#pragma once

#include "engine/system.h"

#define VT_LIMIT_SEASON 366

/* The least number of generations after which the rule is the same again, or 0. */
guint vt_season_find(const VtSystem *system, const double *values);
