/* The longest time for which the window's main loop does not turn, during each kind of slow work. */
#include "app/documents/export-dialog.h"
#include "support/driver.h"

enum { TARGET_MS = 100, WATCHED_MS = 2500, BEAT_MS = 2 };

static gint64 last_beat, longest;
static gboolean missed;

static gboolean on_beat(gpointer data)
{
    gint64 now = g_get_monotonic_time();
    longest = MAX(longest, now - last_beat);
    last_beat = now;
    return G_SOURCE_CONTINUE;
}

static void begin(void)
{
    driver_spin(300);
    longest = 0;
}

static void report(const char *work)
{
    driver_spin(10);
    double milliseconds = (double)longest / G_TIME_SPAN_MILLISECOND;
    g_print("| %s | %.0f ms | %s |\n", work, milliseconds, milliseconds < TARGET_MS ? "met" : "MISSED");
    missed |= milliseconds >= TARGET_MS;
}

static void act(VtWindow *window, const char *name, GVariant *target)
{
    g_action_group_activate_action(G_ACTION_GROUP(window), name, target);
}

static gboolean has_task(VtWindow *window)
{
    double fraction;
    return vt_session_task(vt_window_session(window), &fraction) != NULL;
}

/* The panels' own work goes on beside the work that is measured. */
static VtWindow *open_on(const char *model, const char *view, guint steps)
{
    VtWindow *window = driver_open(scenario_of("ricker", NULL), 1600, 1000);
    VtScenario *scenario = scenario_of(model, NULL);
    vt_views_settle(scenario, VT_MAIN_VIEWS);
    vt_views_show(scenario, 3, vt_view_find(view), NULL);
    scenario->steps = steps ? steps : scenario->steps;
    vt_filing_show(vt_window_filing(window), scenario, NULL, (VtOrigin){0});
    driver_spin(1000);
    return window;
}

static void copy_and_export(const char *model, const char *name)
{
    VtWindow *window = open_on(model, "regimes", 0);
    g_autofree char *copying = g_strconcat("Copying ", name, NULL),
                    *previewing = g_strconcat("The export dialog on ", name, NULL),
                    *exporting = g_strconcat("Exporting ", name, NULL), *path = scratch_path("figure.png");
    begin();
    act(window, "copy", g_variant_new_int32(-1));
    driver_spin(WATCHED_MS);
    vt_session_cancel_task(vt_window_session(window));
    report(copying);

    begin();
    act(window, "export", g_variant_new_int32(-1));
    driver_spin(WATCHED_MS);
    report(previewing);
    GtkWindow *dialog = driver_find_window(VT_TYPE_EXPORT_DIALOG);
    begin();
    vt_export_dialog_write(VT_EXPORT_DIALOG(dialog), path);
    driver_spin(WATCHED_MS);
    if (driver_find_window(VT_TYPE_EXPORT_DIALOG))
        gtk_window_close(dialog);
    report(exporting);
    driver_close(window);
}

static void copy_table(void)
{
    VtWindow *window = open_on("flour-beetle", "table", VT_LIMIT_SHOWN_STEPS);
    driver_settle(window);
    begin();
    vt_copy_table(vt_window_session(window), 3);
    wait_until(!has_task(window));
    report("Copying a table of 100,000 generations");
    driver_close(window);
}

static gboolean is_read(GtkWindow *dialog)
{
    return dialog && driver_find(dialog, GTK_TYPE_LABEL, "999999 counts are read, at times 0 to 999998.", 0);
}

static void preview_counts(void)
{
    g_autoptr(GString) text = g_string_new("t,P\n");
    for (guint row = 0; row < 999999; row++)
        g_string_append_printf(text, "%u,%u\n", row, 5 + row * 7919 % 13);
    write_scratch("counts.csv", text->str, -1);
    g_autofree char *path = scratch_path("counts.csv");
    VtWindow *window = open_on("ricker", "stability", 0);
    begin();
    act(window, "model", g_variant_new_bytestring(path));
    wait_until(g_type_from_name("VtDataDialog") && is_read(driver_find_window(g_type_from_name("VtDataDialog"))));
    report("Opening and previewing a million rows");
    gtk_window_close(driver_find_window(g_type_from_name("VtDataDialog")));
    driver_close(window);
}

static void open_model(const char *text, const char *name)
{
    write_scratch("large.model", text, -1);
    g_autofree char *path = scratch_path("large.model");
    VtWindow *window = open_on("ricker", "stability", 0);
    begin();
    act(window, "model", g_variant_new_bytestring(path));
    wait_until(vt_session_study(vt_window_session(window))->scenario->model->n_slots == VT_LIMIT_STATE &&
               vt_session_study(vt_window_session(window))->depth > VT_STUDY_SKETCH);
    driver_spin(WATCHED_MS);
    report(name);
    driver_close(window);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    last_beat = g_get_monotonic_time();
    g_timeout_add_full(G_PRIORITY_HIGH, BEAT_MS, on_beat, NULL, NULL);
    g_autoptr(GString) ring = g_string_new("r = 2.8\na = 0.1\n");
    for (guint i = 1; i <= VT_LIMIT_STATE; i++)
        g_string_append_printf(ring, "x%u' = x%u exp(r (1 - x%u) - a x%u)\nx%u(0) = 0.%u\n", i, i, i,
                               i % VT_LIMIT_STATE + 1, i, i);
    g_print("| Work | Longest stall | Under %d ms |\n|---|---|---|\n", TARGET_MS);
    copy_and_export("beddington", "Beddington's regimes");
    copy_and_export("x(n+1) = x(n) exp(r (1 - x(n-20)/K))\nr = 0.1 in 0..0.3\nK = 1 in 0.5..2\n",
                    "the regimes of a delay of 20");
    copy_table();
    preview_counts();
    open_model(ring->str, "Opening a ring of 200 populations");
    open_model("x(n+1) = x(n) exp(r (1 - x(n-199)))\nr = 0.01 in 0..0.03\n", "Opening a delay of 199");
    return driver_finish(missed);
}
