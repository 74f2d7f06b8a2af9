/* Finds the working precision at which an orbit's printed digits are all correct. */
#pragma once

#include "engine/precise.h"

#define VT_LIMIT_DIGITS 10000

#define VT_DIGITS_ERROR (vt_digits_error_quark())
GQuark vt_digits_error_quark(void);

/* Doubles the precision until two runs, one with twice the bits of the other, agree on every column of every row to
 * `digits` digits and a margin. Returns the larger precision, or 0 when that would pass the limit on work. */
guint vt_digits_find_precision(const VtModel *model, const double *values, const char *const *typed, guint steps,
                               guint digits, GError **error);

/* `value` to `digits` significant digits, without trailing zeros, in no locale. Empty when it is not finite. */
char *vt_digits_print(mpfr_srcptr value, guint digits);
