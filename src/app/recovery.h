/* A copy of unsaved work, which outlives a crash. Each has a lock that the system releases when its process ends, which
 * tells abandoned work from that of another running Voltine. */
#pragma once

#include "scenario/scenario.h"

typedef struct VtRecovery VtRecovery;

VtRecovery *vt_recovery_new(void);

/* Takes over one piece of abandoned work, or returns NULL. `path` is its document's, or NULL. */
VtRecovery *vt_recovery_adopt(VtScenario **scenario, char **path);

gboolean vt_recovery_keep(VtRecovery *recovery, const VtScenario *scenario, const char *path, GError **error);
/* Deletes the copy. */
void vt_recovery_drop(VtRecovery *recovery);
/* Leaves any copy to be adopted. */
void vt_recovery_free(VtRecovery *recovery);
