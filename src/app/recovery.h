/* A copy of an unsaved scenario or lesson, which outlives a crash. Each has a lock that the system releases when its
 * process ends, which tells abandoned work from that of another running Voltine. */
#pragma once

#include "app/widgets.h"
#include "scenario/lesson.h"

typedef struct VtRecovery VtRecovery;
typedef enum { VT_RECOVERY_SCENARIO, VT_RECOVERY_LESSON } VtRecoveryKind;

VtRecovery *vt_recovery_new(VtRecoveryKind kind);

/* Each takes over one piece of abandoned work, or returns NULL. `path` is that of the work's own file, or NULL. */
VtRecovery *vt_recovery_adopt(VtScenario **scenario, char **path);
VtRecovery *vt_recovery_adopt_lesson(VtLesson **lesson, char **path);

/* `work` is of the recovery's kind. The first failure is told in `window`. */
void vt_recovery_keep(VtRecovery *recovery, gconstpointer work, const char *path, GtkWindow *window);
/* Deletes the copy. */
void vt_recovery_drop(VtRecovery *recovery);
/* Leaves any copy to be adopted. */
void vt_recovery_free(VtRecovery *recovery);
