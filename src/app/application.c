#include "app/application.h"

#include "app/toolkit/settings.h"
#include "app/toolkit/toolkit.h"
#include "app/window.h"
#include "base/platform.h"
#include "base/worker.h"
#include "config.h"
#include "scenario/document.h"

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

static void remains_clear(VtRemains *remains)
{
    g_clear_pointer(&remains->recovery, vt_recovery_free);
    g_clear_pointer(&remains->screen, vt_scenario_unref);
    g_clear_pointer(&remains->lesson, vt_lesson_free);
    vt_origin_clear(&remains->screen_origin);
    vt_origin_clear(&remains->lesson_origin);
    g_free(remains->step_form);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(VtRemains, remains_clear)

/* FALSE if a copy cannot be read. A newer Voltine may have left it, so all then stays for that one. */
static gboolean read_remains(VtRemains *remains)
{
    g_autofree char *screen = vt_recovery_read(remains->recovery, VT_RECOVERY_SCREEN, &remains->screen_origin),
                    *lesson = vt_recovery_read(remains->recovery, VT_RECOVERY_LESSON, &remains->lesson_origin);
    remains->step_form = vt_recovery_read(remains->recovery, VT_RECOVERY_STEP_FORM, NULL);
    remains->screen = screen ? vt_document_parse(screen, NULL) : NULL;
    remains->lesson = lesson ? vt_lesson_parse(lesson, FALSE, NULL) : NULL;
    return (screen || lesson) && !screen == !remains->screen && !lesson == !remains->lesson;
}

static gboolean is_origin(const VtOrigin *origin, const char *source)
{
    return origin->path && source && vt_platform_same_file(origin->path, source);
}

void vt_application_open(AdwApplication *application, const VtScenario *scenario, const char *source, gboolean named)
{
    g_autoptr(GPtrArray) abandoned = vt_recovery_adopt();
    gboolean wanted = TRUE;
    VtWindow *foremost = NULL;
    for (guint i = 0; i < abandoned->len; i++) {
        g_auto(VtRemains) remains = {.recovery = abandoned->pdata[i]};
        if (!read_remains(&remains))
            continue;
        /* A second window on the same file would show it as it was, and hide the work. */
        gboolean is_source = is_origin(&remains.screen_origin, source) || is_origin(&remains.lesson_origin, source);
        VtWindow *window = vt_window_new_recovered(GTK_APPLICATION(application), &remains, scenario);
        wanted &= named && !is_source;
        foremost = is_source && i + 1 < abandoned->len ? window : foremost;
    }
    if (wanted)
        vt_window_new(GTK_APPLICATION(application), scenario, source);
    else if (foremost)
        gtk_window_present(GTK_WINDOW(foremost));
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
        vt_window_present(VT_WINDOW(gtk_application_get_active_window(GTK_APPLICATION(application))));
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
    Launch launch = {.scenario = scenario, .source = source, .named = named, .presenting = presenting};
    g_signal_connect(application, "activate", G_CALLBACK(activate), &launch);
    int status = g_application_run(G_APPLICATION(application), 0, NULL);
    vt_workers_drain();
    return status;
}
