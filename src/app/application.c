#include "app/application.h"

#include "app/settings.h"
#include "app/toolkit.h"
#include "app/window.h"
#include "config.h"
#include "engine/worker.h"
#include "model/platform.h"

#include <glib/gi18n.h>

AdwApplication *vt_application_new(void)
{
    vt_platform_keep_freed_memory();
    g_set_prgname("voltine");
    g_set_application_name("Voltine");
    if (!vt_toolkit_start())
        return NULL;
    return adw_application_new(VT_APP_ID, G_APPLICATION_NON_UNIQUE);
}

static VtWindow *open_window(AdwApplication *application, const VtScenario *scenario, const char *source,
                             VtRecovery *recovered)
{
    GtkWindow *window = GTK_WINDOW(vt_window_new(GTK_APPLICATION(application), scenario, source, recovered));
    gtk_window_present(window);
    if (g_settings_get_boolean(vt_settings(), "window-maximized"))
        gtk_window_maximize(window);
    return VT_WINDOW(window);
}

/* Opens one window on an abandoned screen, an abandoned lesson or both, if any is left. */
static gboolean recover(AdwApplication *application, const VtScenario *otherwise)
{
    g_autoptr(VtScenario) work = NULL;
    g_autofree char *path = NULL;
    VtLesson *lesson;
    char *lesson_path;
    VtRecovery *of_work = vt_recovery_adopt(&work, &path), *of_lesson = vt_recovery_adopt_lesson(&lesson, &lesson_path);
    if (!work && !lesson)
        return FALSE;
    VtWindow *window = open_window(application, work ? work : otherwise, path, of_work);
    if (lesson)
        vt_lesson_run_resume(vt_window_lesson(window), lesson, lesson_path, of_lesson, work != NULL);
    return TRUE;
}

void vt_application_open(AdwApplication *application, const VtScenario *scenario, const char *source, gboolean named)
{
    gboolean wanted = TRUE;
    while (recover(application, scenario))
        wanted = named;
    if (wanted)
        open_window(application, scenario, source, NULL);
}

typedef struct {
    const VtScenario *scenario;
    const char *source;
    gboolean named, presenting;
} Launch;

static void activate(AdwApplication *application, const Launch *launch)
{
    vt_application_open(application, launch->scenario, launch->source, launch->named);
    if (launch->presenting)
        gtk_widget_activate_action(GTK_WIDGET(gtk_application_get_active_window(GTK_APPLICATION(application))),
                                   "win.present", NULL);
}

int vt_application_run(const VtScenario *scenario, const char *source, gboolean named, gboolean presenting)
{
    g_autoptr(AdwApplication) application = vt_application_new();
    if (!application || !vt_settings()) {
        g_printerr(
            _("voltine: %s\n"),
            application
                ? _("The settings schema is missing. Run the program from its build folder, or install it.")
                : _("There is no display to open the window on. “voltine --help” lists the commands that need none."));
        return 1;
    }
    Launch launch = {scenario, source, named, presenting};
    g_signal_connect(application, "activate", G_CALLBACK(activate), &launch);
    int status = g_application_run(G_APPLICATION(application), 0, NULL);
    vt_workers_drain();
    return status;
}
