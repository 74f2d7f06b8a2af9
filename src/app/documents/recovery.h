/* Copies of one window's unsaved work, which outlive a crash. They have a lock that the system releases when its
 * process ends, which tells abandoned work from that of another running Voltine. */
#pragma once

#include <glib.h>

/* A file, as it was when it was last read or written here. */
typedef struct {
    char *path;   /* NULL for work that has no file */
    char *digest; /* NULL if it is not known */
} VtOrigin;

/* As the file is now. `path` may be NULL. */
VtOrigin vt_origin_of(const char *path);
void vt_origin_clear(VtOrigin *origin);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtOrigin, vt_origin_clear)

typedef struct VtRecovery VtRecovery;
typedef enum { VT_RECOVERY_SCREEN, VT_RECOVERY_LESSON, VT_RECOVERY_STEP_FORM, VT_RECOVERY_PARTS } VtRecoveryPart;

VtRecovery *vt_recovery_new(void);
/* Takes over what each crashed window left. The array does not own its items. */
GPtrArray *vt_recovery_adopt(void);
/* Leaves any copies to be adopted. */
void vt_recovery_free(VtRecovery *recovery);

/* NULL if there is no such copy. `origin` may be NULL. */
char *vt_recovery_read(const VtRecovery *recovery, VtRecoveryPart part, VtOrigin *origin);
/* `origin` may be NULL. FALSE if the copy cannot be written. */
gboolean vt_recovery_keep(VtRecovery *recovery, VtRecoveryPart part, const char *text, const VtOrigin *origin);
void vt_recovery_drop(VtRecovery *recovery, VtRecoveryPart part);
void vt_recovery_drop_all(VtRecovery *recovery);
