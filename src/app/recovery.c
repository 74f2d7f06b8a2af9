#include "app/recovery.h"

#include "model/file.h"
#include "model/platform.h"
#include "scenario/document.h"
#include "scenario/open.h"

#include <glib/gstdio.h>

static const char *const SUFFIXES[] = {
    [VT_RECOVERY_SCENARIO] = VT_DOCUMENT_SUFFIX, [VT_RECOVERY_LESSON] = VT_LESSON_SUFFIX};

/* Its three files share a stem. */
struct VtRecovery {
    VtRecoveryKind kind;
    char *work, *origin, *lock;
    int held;
    gboolean warned;
};

static char *find_folder(void)
{
    return g_build_filename(g_get_user_state_dir(), "voltine", "recovery", NULL);
}

static VtRecovery *recovery_at(VtRecoveryKind kind, const char *name)
{
    g_autofree char *folder = find_folder(), *stem = g_build_filename(folder, name, NULL);
    VtRecovery recovery = {kind, g_strconcat(stem, SUFFIXES[kind], NULL), g_strconcat(stem, ".origin", NULL),
                           g_strconcat(stem, ".lock", NULL), .held = -1};
    return g_memdup2(&recovery, sizeof recovery);
}

VtRecovery *vt_recovery_new(VtRecoveryKind kind)
{
    g_autofree char *name = g_uuid_string_random();
    return recovery_at(kind, name);
}

static gboolean take_lock(VtRecovery *recovery)
{
    return vt_platform_lock(recovery->lock, &recovery->held);
}

static gpointer read_work(const VtRecovery *recovery)
{
    if (recovery->kind == VT_RECOVERY_LESSON)
        return vt_lesson_open(recovery->work, NULL);
    return vt_scenario_open(recovery->work, NULL, NULL, NULL);
}

/* Returns the work. */
static gpointer adopt(VtRecoveryKind kind, VtRecovery **adopted, char **path)
{
    g_autofree char *folder = find_folder();
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    *adopted = NULL;
    *path = NULL;
    for (const char *file; files && (file = g_dir_read_name(files));) {
        if (!g_str_has_suffix(file, SUFFIXES[kind]))
            continue;
        g_autofree char *name = g_strndup(file, strlen(file) - strlen(SUFFIXES[kind]));
        VtRecovery *recovery = recovery_at(kind, name);
        gpointer work = take_lock(recovery) ? read_work(recovery) : NULL;
        if (work) {
            g_file_get_contents(recovery->origin, path, NULL, NULL);
            *adopted = recovery;
            return work;
        }
        vt_recovery_free(recovery);
    }
    return NULL;
}

VtRecovery *vt_recovery_adopt(VtScenario **scenario, char **path)
{
    VtRecovery *recovery;
    *scenario = adopt(VT_RECOVERY_SCENARIO, &recovery, path);
    return recovery;
}

VtRecovery *vt_recovery_adopt_lesson(VtLesson **lesson, char **path)
{
    VtRecovery *recovery;
    *lesson = adopt(VT_RECOVERY_LESSON, &recovery, path);
    return recovery;
}

static gboolean write_work(VtRecovery *recovery, gconstpointer work, const char *path)
{
    g_autofree char *folder = find_folder(), *kept = NULL;
    g_mkdir_with_parents(folder, 0700);
    take_lock(recovery);
    g_file_get_contents(recovery->origin, &kept, NULL, NULL);
    /* The origin changes while there is no work, so that no crash can pair it with another file's. */
    if (g_strcmp0(kept, path) != 0) {
        g_unlink(recovery->work);
        g_unlink(recovery->origin);
        if (path && !vt_file_write(recovery->origin, path, strlen(path), NULL))
            return FALSE;
    }
    if (recovery->kind == VT_RECOVERY_LESSON)
        return vt_lesson_save(work, recovery->work, NULL);
    return vt_document_save(work, recovery->work, NULL);
}

void vt_recovery_keep(VtRecovery *recovery, gconstpointer work, const char *path, GtkWindow *window)
{
    if (write_work(recovery, work, path) || recovery->warned)
        return;
    recovery->warned = TRUE;
    gtk_widget_activate_action(GTK_WIDGET(window), "win.toast", "s",
                               _("No copy of your work can be kept against a crash. Save it soon."));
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
