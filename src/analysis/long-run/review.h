/* Where rounding decides an orbit's fate, decides it again in many digits, from the decimals as they were written.
 *
 * Doubles are fractions of a power of two, so the tent map takes every one of them to zero; and they miss an unstable
 * cycle on which a decimal start lies exactly. */
#pragma once

#include "analysis/long-run/attractor.h"

/* Whether an orbit that does not end on an unstable cycle is worth a review. This costs a few dozen steps. */
gboolean vt_review_is_needed(const VtSystem *system, const double *values, VtFate fate);

void vt_review_fate(const VtSystem *system, const double *values, VtAttractor *attractor);
