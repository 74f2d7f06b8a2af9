#include "app/filing.h"

#include "app/dialogs.h"
#include "app/recent.h"
#include "scenario/document.h"
#include "scenario/lesson.h"
#include "scenario/matrix-file.h"
#include "scenario/open.h"
#include "views/words.h"

enum { RECOVERY_DELAY_MS = 700 };

struct VtFiling {
    GtkWindow *window;
    GtkLabel *name;
    VtSession *session;
    char *path;              /* of the document, or NULL */
    const VtScenario *saved; /* as opened or last saved; NULL for recovered work */
    const VtScenario *lent;  /* the last screen that became a step of the open lesson, or NULL */
    VtRecovery *recovery;
    guint delay;
    /* What waits on the user's answer: another scenario from a source, a call, or the window's end. */
    VtScenario *next;
    char *next_source;
    VtLeft left;
    gpointer left_data;
    gboolean closing;
    gboolean carried; /* the counts came along from another model, and are in no file */
};

static const VtScenario *current(VtFiling *filing)
{
    return vt_session_scenario(filing->session);
}

/* Outside a document, moving sliders is play, and only what was typed is work. */
static gboolean has_unsaved_text(VtFiling *filing)
{
    const VtScenario *now = current(filing), *saved = filing->saved;
    if (!saved || filing->path)
        return !saved || !vt_scenario_equal(now, saved);
    return g_strcmp0(now->unfinished, saved->unfinished) != 0 || g_strcmp0(now->notes, saved->notes) != 0 ||
           (!now->model->id && !g_str_equal(now->model->text, saved->model->text));
}

static gboolean is_unsaved(VtFiling *filing)
{
    return has_unsaved_text(filing) ||
           (current(filing)->data && (filing->carried || current(filing)->data != filing->saved->data));
}

/* What was typed is safe in the open lesson, which asks for itself to be saved. */
static gboolean is_lent(VtFiling *filing)
{
    const VtScenario *now = current(filing), *lent = filing->lent;
    return lent && !filing->path && !now->unfinished && now->data == lent->data &&
           g_strcmp0(now->notes, lent->notes) == 0 && g_str_equal(now->model->text, lent->model->text);
}

static void tell(VtFiling *filing, const char *message)
{
    gtk_widget_activate_action(GTK_WIDGET(filing->window), "win.toast", "s", message);
}

static gboolean keep_copy(gpointer data)
{
    VtFiling *filing = data;
    filing->delay = 0;
    vt_recovery_keep(filing->recovery, current(filing), filing->path, filing->window);
    return G_SOURCE_REMOVE;
}

static void refresh(VtFiling *filing)
{
    gboolean unsaved = is_unsaved(filing);
    g_autofree char *file = filing->path ? g_filename_display_basename(filing->path) : NULL;
    g_autofree char *title =
        g_strconcat(unsaved ? "• " : "", file ? file : vt_words_scenario_title(current(filing)), " – Voltine", NULL);
    if (g_strcmp0(title, gtk_window_get_title(filing->window)) != 0)
        gtk_window_set_title(filing->window, title);
    g_autofree char *name = g_strconcat(unsaved ? "• " : "", file ? file : unsaved ? _("Not saved") : "", NULL);
    if (!g_str_equal(name, gtk_label_get_text(filing->name)))
        gtk_label_set_text(filing->name, name);
    if (unsaved && !filing->delay)
        filing->delay = g_timeout_add(RECOVERY_DELAY_MS, keep_copy, filing);
    if (!unsaved) {
        g_clear_handle_id(&filing->delay, g_source_remove);
        vt_recovery_drop(filing->recovery);
    }
}

/* The current scenario is what `source` holds. Only a document is ever written back to. */
static void settle(VtFiling *filing, const char *source)
{
    char *path =
        source && vt_name_has_suffix(source, VT_DOCUMENT_SUFFIX) ? g_canonicalize_filename(source, NULL) : NULL;
    if (source && vt_name_is_file(source))
        vt_recent_add(source);
    g_free(filing->path);
    filing->path = path;
    filing->carried = source && !vt_name_is_file(source) && !vt_name_is_lesson(source);
    g_clear_pointer(&filing->lent, vt_scenario_unref);
    g_clear_pointer(&filing->saved, vt_scenario_unref);
    filing->saved = vt_scenario_ref(current(filing));
}

static void forget_next(VtFiling *filing)
{
    g_clear_pointer(&filing->next, vt_scenario_unref);
    g_clear_pointer(&filing->next_source, g_free);
    filing->left = NULL;
    filing->closing = FALSE;
}

static void go_on(VtFiling *filing)
{
    if (filing->closing) {
        g_clear_handle_id(&filing->delay, g_source_remove);
        vt_recovery_drop(filing->recovery);
        gtk_window_destroy(filing->window);
        return;
    }
    if (filing->left) {
        settle(filing, NULL);
        filing->left(filing->left_data);
    }
    if (filing->next) {
        vt_session_commit(filing->session, g_steal_pointer(&filing->next), NULL);
        settle(filing, filing->next_source);
        g_action_group_change_action_state(G_ACTION_GROUP(filing->window), "edit",
                                           g_variant_new_boolean(!filing->next_source || current(filing)->unfinished));
    }
    refresh(filing);
    forget_next(filing);
}

static void write_document(const char *path, gpointer data)
{
    VtFiling *filing = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *whole =
        path ? vt_dialog_complete_name(path, vt_name_has_suffix(path, VT_DOCUMENT_SUFFIX) ? "" : VT_DOCUMENT_SUFFIX,
                                       &error)
             : NULL;
    if (whole && vt_document_save(current(filing), whole, &error)) {
        g_autofree char *name = g_filename_display_basename(whole), *message = g_strdup_printf(_("Saved “%s”"), name);
        tell(filing, message);
        settle(filing, whole);
        go_on(filing);
        return;
    }
    if (error)
        vt_dialog_complain(filing->window, _("The document was not saved"), error->message);
    forget_next(filing);
}

static void flush_typing(VtFiling *filing)
{
    gtk_widget_activate_action(GTK_WIDGET(filing->window), "win.flush", NULL);
}

static void save_as(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtFiling *filing = data;
    flush_typing(filing);
    g_autofree char *name = filing->path
                                ? g_filename_display_basename(filing->path)
                                : g_strconcat(vt_words_model_title(current(filing)->model), VT_DOCUMENT_SUFFIX, NULL);
    vt_dialog_save(filing->window, _("Save the document"), name, write_document, filing);
}

gboolean vt_filing_has_file(const VtFiling *filing)
{
    return filing->path != NULL;
}

void vt_filing_save(VtFiling *filing)
{
    flush_typing(filing);
    if (filing->path)
        write_document(filing->path, filing);
    else
        save_as(NULL, NULL, filing);
}

static void on_answer(VtAnswer answer, gpointer data)
{
    if (answer == VT_ANSWER_SAVE)
        vt_filing_save(data);
    else
        (answer == VT_ANSWER_DISCARD ? go_on : forget_next)(data);
}

/* Takes `next`, which is NULL to close the window. */
static void leave_for(VtFiling *filing, VtScenario *next, const char *source)
{
    flush_typing(filing);
    forget_next(filing);
    filing->next = next;
    filing->next_source = g_strdup(source);
    filing->closing = next == NULL;
    gboolean carries = next && source && !vt_name_is_file(source) && current(filing)->data;
    if (carries)
        vt_scenario_carry_data(next, current(filing));
    if (carries && next->data)
        vt_scenario_meet_data(next);
    if (!is_lent(filing) && (carries && next->data ? has_unsaved_text(filing) : is_unsaved(filing)))
        vt_dialog_ask_to_save(filing->window, _("Save your work?"), on_answer, filing);
    else
        go_on(filing);
}

void vt_filing_close(VtFiling *filing)
{
    leave_for(filing, NULL, NULL);
}

void vt_filing_leave(VtFiling *filing, VtLeft left, gpointer data)
{
    flush_typing(filing);
    forget_next(filing);
    filing->left = left;
    filing->left_data = data;
    if (!is_lent(filing) && is_unsaved(filing))
        vt_dialog_ask_to_save(filing->window, _("Save your work?"), on_answer, filing);
    else
        go_on(filing);
}

void vt_filing_show(VtFiling *filing, VtScenario *scenario)
{
    flush_typing(filing);
    if (!is_lent(filing) && is_unsaved(filing))
        tell(filing, _("Undo brings back the work that you had not saved."));
    vt_session_commit(filing->session, scenario, NULL);
    settle(filing, NULL);
    refresh(filing);
}

void vt_filing_lend(VtFiling *filing)
{
    g_clear_pointer(&filing->lent, vt_scenario_unref);
    filing->lent = vt_scenario_ref(current(filing));
}

void vt_filing_unstage(VtFiling *filing)
{
    g_clear_pointer(&filing->lent, vt_scenario_unref);
    if (filing->path)
        return;
    VtScenario *draft = vt_session_draft(filing->session);
    vt_scenario_set_staging(draft, (VtStaging){0});
    vt_session_commit(filing->session, draft, NULL);
}

/* With `only`, a table that is not a matrix is an error; otherwise it is taken as data. */
static void open_table(VtFiling *filing, const char *path, gboolean only)
{
    g_autoptr(GError) error = NULL;
    gboolean recognised;
    VtScenario *scenario = vt_scenario_open_matrix(path, &recognised, &error);
    if (scenario)
        leave_for(filing, scenario, path);
    else if (only || recognised || !gtk_widget_activate_action(GTK_WIDGET(filing->window), "win.data", "^ay", path))
        vt_dialog_complain(filing->window, _("The file was not opened"), error->message);
}

static void open_matrix(const char *path, gpointer data)
{
    if (path)
        open_table(data, path, TRUE);
}

static void choose_matrix(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_dialog_open(((VtFiling *)data)->window, open_matrix, data);
}

static void open_source(const char *source, gpointer data)
{
    if (source && vt_name_is_lesson(source)) {
        gtk_widget_activate_action(GTK_WIDGET(((VtFiling *)data)->window), "win.lesson", "^ay", source);
        return;
    }
    if (source && vt_name_is_table(source)) {
        open_table(data, source, FALSE);
        return;
    }
    g_autoptr(GError) error = NULL;
    VtScenario *scenario = source ? vt_scenario_open(source, NULL, NULL, &error) : NULL;
    if (scenario)
        leave_for(data, scenario, source);
    else if (error)
        vt_dialog_complain(((VtFiling *)data)->window, _("The file was not opened"), error->message);
}

static void open_named(GSimpleAction *action, GVariant *target, gpointer data)
{
    open_source(g_variant_get_bytestring(target), data);
}

static void choose_file(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_dialog_open(((VtFiling *)data)->window, open_source, data);
}

static void begin_anew(GSimpleAction *action, GVariant *target, gpointer data)
{
    g_autofree char *text = g_strdup_printf(
        "@title \"%s\"\n\nx' = x + r x (1 - x/K)\n\nr = 0.8 in 0..3 \"%s\"\nK = 10 in 1..30 \"%s\"\nx(0) = 1 in 0..30 \"%s\"\n",
        _("My model"), _("Growth rate"), _("Carrying capacity"), _("Population"));
    leave_for(data, vt_scenario_from_text(text, NULL, NULL, NULL), NULL);
}

static gboolean on_drop(GtkDropTarget *target, const GValue *value, double x, double y, VtFiling *filing)
{
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    open_source(path, filing);
    return path != NULL;
}

VtFiling *vt_filing_new(GtkApplicationWindow *window, VtSession *session, GtkLabel *name, const char *source,
                        VtRecovery *recovered)
{
    static const GActionEntry entries[] = {{"new", begin_anew},
                                           {"open", choose_file},
                                           {"open-matrix", choose_matrix},
                                           {"model", open_named, "ay"},
                                           {"save-as", save_as}};
    VtFiling *filing = g_new(VtFiling, 1);
    *filing = (VtFiling){GTK_WINDOW(window), name, session,
                         .recovery = recovered ? recovered : vt_recovery_new(VT_RECOVERY_SCENARIO)};
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), filing);
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(drop), GTK_PHASE_CAPTURE);
    g_signal_connect(drop, "drop", G_CALLBACK(on_drop), filing);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(drop));
    settle(filing, source);
    if (recovered) {
        g_clear_pointer(&filing->saved, vt_scenario_unref);
        tell(filing, _("Your unsaved work was recovered."));
    }
    g_signal_connect_swapped(session, "changed", G_CALLBACK(refresh), filing);
    refresh(filing);
    return filing;
}

void vt_filing_free(VtFiling *filing)
{
    g_signal_handlers_disconnect_by_data(filing->session, filing);
    g_clear_handle_id(&filing->delay, g_source_remove);
    forget_next(filing);
    vt_recovery_free(filing->recovery);
    g_clear_pointer(&filing->lent, vt_scenario_unref);
    g_clear_pointer(&filing->saved, vt_scenario_unref);
    g_free(filing->path);
    g_free(filing);
}
