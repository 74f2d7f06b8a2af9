/* Follows one orbit with its tangent, in stages that double in length.
 *
 * After each, a near return suggests a period; Newton's method polishes it, it is reduced to its least period, and it
 * counts only if its multipliers allow the orbit to be drawn in. What never settles is judged by its largest Lyapunov
 * exponent. With seasons, every stage and every period is a whole number of them. */
#pragma once

#include "analysis/long-run/attractor.h"

void vt_follow_orbit(const VtSystem *system, const double *values, guint effort, VtAttractor *attractor,
                     VtProgress *progress);
