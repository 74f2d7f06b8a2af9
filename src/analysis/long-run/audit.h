/* Checks an orbit of doubles against one in many digits and extended range. */
#pragma once

#include "base/pool.h"
#include "engine/orbit.h"

typedef struct {
    int horizon; /* the first row on which rounding has visibly taken over, or -1 */

    /* Where doubles underflow or overflow, the orbit again in extended range; otherwise NULL. Its values are rounded
     * to doubles, so they may be 0 or infinite; `logarithms` has their decimal logarithms, laid out alike. */
    VtOrbit *extended;
    double *logarithms;
} VtAudit;

/* `orbit` is the one of these values and steps. */
VtAudit *vt_audit_new(const VtSystem *system, const double *values, const char *const *typed, guint steps,
                      const VtOrbit *orbit, VtProgress *progress);
void vt_audit_free(VtAudit *audit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtAudit, vt_audit_free)
