/* Derived quantities that no generation changes. */
#pragma once

#include "engine/system.h"

/* The first that is the same before and after one step from several unrelated states, or −1. */
int vt_conserved_find(const VtSystem *system, const double *values);
