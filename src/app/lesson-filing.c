/* A lesson's file. The question about an unsaved lesson comes first, then the one about the window's document. */
#include "app/dialogs.h"
#include "app/lesson-run.h"
#include "app/recent.h"
#include "scenario/open.h"
#include "views/lesson-text.h"

void vt_lesson_run_set_unsaved(VtLessonRun *self, gboolean unsaved)
{
    self->unsaved = unsaved;
    self->edited |= unsaved;
    if (unsaved)
        vt_recovery_keep(self->recovery, self->lesson, self->path, self->window);
    else
        vt_recovery_drop(self->recovery);
}

void vt_lesson_run_resume(VtLessonRun *self, VtLesson *lesson, char *path, VtRecovery *recovery, gboolean beside_work)
{
    vt_recovery_free(self->recovery);
    self->recovery = recovery;
    self->lesson = lesson;
    self->path = path;
    self->unsaved = self->edited = TRUE;
    self->index = lesson->steps->len - 1;
    if (beside_work) {
        vt_lesson_run_announce(self, TRUE);
        return;
    }
    vt_lesson_run_go(self, self->index);
    gtk_widget_activate_action(GTK_WIDGET(self->window), "win.toast", "s", _("Your unsaved work was recovered."));
}

static void forget_next(VtLessonRun *self)
{
    self->waiting = VT_WAITING_NOTHING;
    g_clear_pointer(&self->next, vt_lesson_free);
    g_clear_pointer(&self->next_path, g_free);
}

/* Puts the next lesson, or none, in the place of the open one. */
static void replace(gpointer data)
{
    VtLessonRun *self = data;
    g_clear_pointer(&self->lesson, vt_lesson_free);
    g_free(self->path);
    self->lesson = g_steal_pointer(&self->next);
    self->path = g_steal_pointer(&self->next_path);
    vt_lesson_run_set_unsaved(self, FALSE);
    self->edited = FALSE;
    self->index = 0;
    if (self->path)
        vt_recent_add(self->path);
    if (self->lesson)
        vt_lesson_run_go(self, 0);
    else
        vt_lesson_run_announce(self, TRUE);
}

static void go_on(VtLessonRun *self)
{
    guint waiting = self->waiting;
    self->waiting = VT_WAITING_NOTHING;
    if (waiting == VT_WAITING_LESSON) {
        vt_filing_leave(self->filing, replace, self);
    } else if (waiting == VT_WAITING_CLOSE) {
        replace(self);
        vt_filing_unstage(self->filing);
    } else if (waiting == VT_WAITING_QUIT) {
        vt_filing_close(self->filing);
    }
}

static void write_lesson(const char *path, gpointer data)
{
    VtLessonRun *self = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *whole =
        path && self->lesson
            ? vt_dialog_complete_name(path, vt_name_has_suffix(path, VT_LESSON_SUFFIX) ? "" : VT_LESSON_SUFFIX, &error)
            : NULL;
    if (!whole || !vt_lesson_save(self->lesson, whole, &error)) {
        if (error)
            vt_dialog_complain(self->window, _("The lesson was not saved"), error->message);
        forget_next(self);
        return;
    }
    g_autofree char *name = g_filename_display_basename(whole),
                    *message = g_strdup_printf(_("The lesson is saved as “%s”."), name);
    gtk_widget_activate_action(GTK_WIDGET(self->window), "win.toast", "s", message);
    vt_recent_add(whole);
    g_free(self->path);
    self->path = g_steal_pointer(&whole);
    vt_lesson_run_set_unsaved(self, FALSE);
    vt_lesson_run_announce(self, FALSE);
    go_on(self);
}

static void save_as(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    g_autofree char *title = vt_lesson_plain(self->lesson->title);
    g_autofree char *name =
        self->path ? g_filename_display_basename(self->path) : g_strconcat(title, VT_LESSON_SUFFIX, NULL);
    vt_dialog_save(self->window, _("Save the lesson"), name, write_lesson, self);
}

static void save(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    if (self->path)
        write_lesson(self->path, self);
    else
        save_as(NULL, NULL, self);
}

static void on_answer(VtAnswer answer, gpointer data)
{
    if (answer == VT_ANSWER_SAVE)
        save(NULL, NULL, data);
    else
        (answer == VT_ANSWER_DISCARD ? go_on : forget_next)(data);
}

static void leave(VtLessonRun *self)
{
    if (self->unsaved)
        vt_dialog_ask_to_save(self->window, _("Save your lesson?"), on_answer, self);
    else
        go_on(self);
}

static void open_lesson(const char *name, gpointer data)
{
    VtLessonRun *self = data;
    g_autoptr(GError) error = NULL;
    forget_next(self);
    self->next = name ? vt_lesson_open(name, &error) : NULL;
    if (error)
        vt_dialog_complain(self->window, _("The lesson was not opened"), error->message);
    if (!self->next)
        return;
    self->next_path = vt_lesson_is_file(name) ? g_canonicalize_filename(name, NULL) : NULL;
    self->waiting = VT_WAITING_LESSON;
    leave(self);
}

static void open_named(GSimpleAction *action, GVariant *target, gpointer data)
{
    open_lesson(g_variant_get_bytestring(target), data);
}

static void choose_file(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_dialog_open_lesson(VT_LESSON_RUN(data)->window, open_lesson, data);
}

static void close_lesson(GSimpleAction *action, GVariant *target, gpointer data)
{
    forget_next(data);
    VT_LESSON_RUN(data)->waiting = VT_WAITING_CLOSE;
    leave(data);
}

static gboolean on_close_request(VtLessonRun *self)
{
    if (!self->unsaved)
        return GDK_EVENT_PROPAGATE;
    forget_next(self);
    self->waiting = VT_WAITING_QUIT;
    leave(self);
    return GDK_EVENT_STOP;
}

/* Not sooner, since the user may give up closing when asked about the document. */
static void on_window_gone(VtLessonRun *self)
{
    vt_recovery_drop(self->recovery);
}

void vt_lesson_run_add_filing(VtLessonRun *self)
{
    static const GActionEntry entries[] = {{"lesson", open_named, "ay"},
                                           {"lesson-open", choose_file},
                                           {"lesson-save", save},
                                           {"lesson-save-as", save_as},
                                           {"lesson-close", close_lesson}};
    g_action_map_add_action_entries(G_ACTION_MAP(self->window), entries, G_N_ELEMENTS(entries), self);
    g_signal_connect_object(self->window, "close-request", G_CALLBACK(on_close_request), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->window, "unrealize", G_CALLBACK(on_window_gone), self, G_CONNECT_SWAPPED);
}
