#include "app/opening.h"

#include "app/dialogs.h"
#include "model/catalogue.h"
#include "open/matrix-file.h"
#include "open/open.h"

/* A screen that waits for the user to leave the present one. */
typedef struct {
    VtWindow *window;
    VtScenario *scenario;
    char *source;
    VtOrigin origin;
} Arrival;

static void arrival_free(gpointer data)
{
    Arrival *arrival = data;
    g_clear_pointer(&arrival->scenario, vt_scenario_unref);
    vt_origin_clear(&arrival->origin);
    g_free(arrival->source);
    g_free(arrival);
}

static void arrive(gpointer data)
{
    Arrival *arrival = data;
    /* Saving on the way may have written the very file that was read. */
    g_auto(VtOrigin) now = vt_origin_of(arrival->origin.path);
    gboolean stale = g_strcmp0(now.digest, arrival->origin.digest) != 0;
    VtScenario *fresh = stale ? vt_scenario_open(arrival->source, NULL, NULL, NULL) : NULL;
    VtOrigin *origin = fresh ? &now : &arrival->origin;
    VtScenario *scenario = fresh ? fresh : g_steal_pointer(&arrival->scenario);
    gboolean edits = !arrival->source || scenario->unfinished;
    vt_filing_show(vt_window_filing(arrival->window), scenario, arrival->source, *origin);
    *origin = (VtOrigin){0};
    vt_window_set_editing(arrival->window, edits);
}

/* Takes `scenario` and `origin`. The user's counts go along to a built-in model. */
static void leave_for(VtWindow *window, VtScenario *scenario, const char *source, VtOrigin origin)
{
    VtSession *session = vt_window_session(window);
    vt_session_flush(session);
    gboolean carries = source && !vt_name_is_file(source) && vt_session_scenario(session)->data;
    if (carries)
        vt_scenario_carry_data(scenario, vt_session_scenario(session));
    if (carries && scenario->data)
        vt_scenario_meet_data(scenario);
    Arrival arrival = {window, scenario, g_strdup(source), origin};
    vt_filing_leave(vt_window_filing(window), carries && scenario->data ? VT_TAKING_DATA : VT_TAKING_NOTHING,
                    (VtNext){arrive, g_memdup2(&arrival, sizeof arrival), arrival_free});
}

static void complain(VtWindow *window, const GError *error)
{
    vt_dialog_complain(GTK_WINDOW(window), _("The file was not opened"), error->message);
}

/* With `only`, a table that is not a matrix is an error; otherwise it is taken as data. */
static void open_table(VtWindow *window, const char *path, gboolean only)
{
    g_autoptr(GError) error = NULL;
    gboolean recognised;
    VtScenario *scenario = vt_scenario_open_matrix(path, &recognised, &error);
    if (scenario)
        leave_for(window, scenario, path, (VtOrigin){0});
    else if (only || recognised)
        complain(window, error);
    else
        vt_window_open_counts(window, path);
}

static void open_scenario(VtWindow *window, const char *source, gboolean is_document)
{
    g_autoptr(GError) error = NULL;
    VtOrigin origin = vt_origin_of(is_document ? source : NULL);
    VtScenario *scenario = vt_scenario_open(source, NULL, NULL, &error);
    if (scenario) {
        leave_for(window, scenario, source, origin);
    } else {
        vt_origin_clear(&origin);
        complain(window, error);
    }
}

static void open_source(const char *source, gpointer window)
{
    if (!source)
        return;
    VtSourceKind kind = vt_source_kind(source);
    if (kind == VT_SOURCE_LESSON)
        vt_lesson_run_open(vt_window_lesson(window), source);
    else if (kind == VT_SOURCE_TABLE)
        open_table(window, source, FALSE);
    else
        open_scenario(window, source, kind == VT_SOURCE_DOCUMENT);
}

static void on_matrix_chosen(const char *path, gpointer window)
{
    if (path)
        open_table(window, path, TRUE);
}

static void on_open_matrix(GSimpleAction *action, GVariant *target, gpointer window)
{
    vt_dialog_open(window, on_matrix_chosen, window);
}

static void on_model(GSimpleAction *action, GVariant *target, gpointer window)
{
    open_source(g_variant_get_bytestring(target), window);
}

static void on_open(GSimpleAction *action, GVariant *target, gpointer window)
{
    vt_dialog_open(window, open_source, window);
}

static void on_new(GSimpleAction *action, GVariant *target, gpointer window)
{
    g_autofree char *text = g_strdup_printf(
        "@title \"%s\"\n\nx' = x + r x (1 - x/K)\n\nr = 0.8 in 0..3 \"%s\"\nK = 10 in 1..30 \"%s\"\nx(0) = 1 in 0..30 \"%s\"\n",
        _("My model"), _("Growth rate"), _("Carrying capacity"), _("Population"));
    leave_for(window, vt_scenario_from_text(text, NULL, NULL, NULL), NULL, (VtOrigin){0});
}

static gboolean on_drop(GtkDropTarget *target, const GValue *value, double x, double y, VtWindow *window)
{
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    open_source(path, window);
    return path != NULL;
}

void vt_opening_attach(VtWindow *window)
{
    static const GActionEntry entries[] = {
        {"new", on_new}, {"open", on_open}, {"open-matrix", on_open_matrix}, {"model", on_model, "ay"}};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drop), GTK_PHASE_CAPTURE);
    g_signal_connect(drop, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(drop));
}
