/* Whether a root that Newton's method reports is really there.
 *
 * Doubles also satisfy f(x) = x where the difference is lost in rounding, and on the wrong side of a jump. So the
 * residual is weighed against a bound on its own rounding, with every tie taken as exact, and the slopes must not be
 * blurred by the last digit of x. A multiple root, which Newton finds to a part of its digits, is found again as a
 * simple root of a derivative. */
#pragma once

#include "analysis/equilibria/newton.h"

typedef enum {
    VT_ROOT_FALSE,
    VT_ROOT_ISOLATED,
    VT_ROOT_FLAT, /* its neighbours do as well: a continuum, or a difference too small for doubles */
} VtRootKind;

/* May move the root. `uncertainty` gets its relative error. */
VtRootKind vt_root_confirm(const VtSystem *system, const double *values, VtRoot *root, guint period,
                           double *uncertainty);
