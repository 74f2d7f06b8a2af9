#include "app/recovery.h"

#include "model/file.h"
#include "model/platform.h"
#include "scenario/document.h"
#include "scenario/open.h"

#include <glib/gstdio.h>

/* Its three files share a stem. */
struct VtRecovery {
    char *work, *origin, *lock;
    int held;
};

static char *find_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "voltine", "recovery", NULL);
}

static VtRecovery *recovery_at(const char *name)
{
    g_autofree char *folder = find_folder(), *stem = g_build_filename(folder, name, NULL);
    VtRecovery recovery = {g_strconcat(stem, VT_DOCUMENT_SUFFIX, NULL), g_strconcat(stem, ".origin", NULL),
                           g_strconcat(stem, ".lock", NULL), -1};
    return g_memdup2(&recovery, sizeof recovery);
}

VtRecovery *vt_recovery_new(void)
{
    g_autofree char *name = g_uuid_string_random();
    return recovery_at(name);
}

static gboolean take_lock(VtRecovery *recovery)
{
    return vt_platform_lock(recovery->lock, &recovery->held);
}

VtRecovery *vt_recovery_adopt(VtScenario **scenario, char **path)
{
    g_autofree char *folder = find_folder();
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *file; files && (file = g_dir_read_name(files));) {
        if (!g_str_has_suffix(file, VT_DOCUMENT_SUFFIX))
            continue;
        g_autofree char *name = g_strndup(file, strlen(file) - strlen(VT_DOCUMENT_SUFFIX));
        VtRecovery *recovery = recovery_at(name);
        *scenario = take_lock(recovery) ? vt_scenario_open(recovery->work, NULL, NULL, NULL) : NULL;
        if (*scenario) {
            *path = NULL;
            g_file_get_contents(recovery->origin, path, NULL, NULL);
            return recovery;
        }
        vt_recovery_free(recovery);
    }
    return NULL;
}

gboolean vt_recovery_keep(VtRecovery *recovery, const VtScenario *scenario, const char *path, GError **error)
{
    g_autofree char *folder = find_folder(), *kept = NULL;
    g_mkdir_with_parents(folder, 0700);
    take_lock(recovery);
    g_file_get_contents(recovery->origin, &kept, NULL, NULL);
    /* The origin changes while there is no work, so that no crash can pair it with another document's. */
    if (g_strcmp0(kept, path) != 0) {
        g_unlink(recovery->work);
        g_unlink(recovery->origin);
        if (path && !vt_file_write(recovery->origin, path, strlen(path), error))
            return FALSE;
    }
    return vt_document_save(scenario, recovery->work, error);
}

void vt_recovery_drop(VtRecovery *recovery)
{
    if (recovery->held < 0)
        return;
    g_unlink(recovery->work);
    g_unlink(recovery->origin);
    g_unlink(recovery->lock);
    g_close(recovery->held, NULL);
    recovery->held = -1;
}

void vt_recovery_free(VtRecovery *recovery)
{
    if (recovery->held >= 0)
        g_close(recovery->held, NULL);
    g_free(recovery->work);
    g_free(recovery->origin);
    g_free(recovery->lock);
    g_free(recovery);
}
