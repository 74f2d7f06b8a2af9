/* Orbits of whole numbers, with every digit. */
#pragma once

#include "base/pool.h"
#include "model/model.h"

/* Whether the variables stay whole: whole values, joined by sums, products and whole powers only. */
gboolean vt_orbit_is_whole(const VtModel *model, const double *values);

/* The digits of each column of each row, as an array of strings. An entry that is not whole is NULL. The rows stop
 * before a number of more than VT_LIMIT_DIGITS digits, or after some tens of megabytes. */
GPtrArray *vt_whole_orbit(const VtModel *model, const double *values, const char *const *typed, guint steps,
                          const VtProgress *progress);
