#include "app/lesson-run.h"

#include "app/dialogs.h"

#include <math.h>

G_DEFINE_FINAL_TYPE(VtLessonRun, vt_lesson_run, G_TYPE_OBJECT)

enum { MOVED, CHANGED, N_SIGNALS };
static guint signals[N_SIGNALS];

const VtLessonStep *vt_lesson_run_step(VtLessonRun *self)
{
    return self->lesson ? self->lesson->steps->pdata[self->index] : NULL;
}

void vt_lesson_run_announce(VtLessonRun *self, gboolean moved)
{
    static const char *const while_open[] = {"lesson-step", "lesson-restart", "lesson-edit", "lesson-delete",
                                             "lesson-save", "lesson-save-as", "lesson-close"};
    guint count = self->lesson ? self->lesson->steps->len : 0;
    for (guint i = 0; i < G_N_ELEMENTS(while_open); i++)
        g_simple_action_set_enabled(vt_action(self->window, while_open[i]), count > 0);
    g_simple_action_set_enabled(vt_action(self->window, "lesson-add"), count < VT_LIMIT_LESSON_STEPS);
    g_simple_action_set_enabled(vt_action(self->window, "lesson-earlier"), count > 0 && self->index > 0);
    g_simple_action_set_enabled(vt_action(self->window, "lesson-later"), self->index + 1 < count);
    if (moved)
        g_signal_emit(self, signals[MOVED], 0);
    g_signal_emit(self, signals[CHANGED], 0);
}

void vt_lesson_run_go(VtLessonRun *self, guint index)
{
    self->index = index;
    VtScenario *draft = vt_scenario_copy(vt_lesson_run_step(self)->scenario);
    vt_views_settle(draft, VT_MAIN_VIEWS);
    vt_filing_show(self->filing, draft);
    vt_session_show_until(self->session, INFINITY);
    /* Only now, or the screen that was left would be judged by this step's task. */
    vt_lesson_run_announce(self, TRUE);
}

void vt_lesson_run_put(VtLessonRun *self, const char *title, VtLessonStep *step, gboolean replace)
{
    if (!self->lesson)
        self->lesson = vt_lesson_new();
    GPtrArray *steps = self->lesson->steps;
    self->index = steps->len ? self->index + !replace : 0;
    if (replace)
        g_ptr_array_remove_index(steps, self->index);
    g_ptr_array_insert(steps, (int)self->index, step);
    g_free(self->lesson->title);
    self->lesson->title = g_strdup(title);
    vt_lesson_run_set_unsaved(self, TRUE);
    /* After adding, the teacher goes on from the screen that they have. */
    if (replace) {
        vt_lesson_run_go(self, self->index);
    } else {
        vt_filing_lend(self->filing);
        vt_lesson_run_announce(self, TRUE);
    }
}

static void take_step(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    gint64 index = (gint64)self->index + g_variant_get_int32(target);
    if (index >= 0 && index < self->lesson->steps->len)
        vt_lesson_run_go(self, (guint)index);
}

static void restart(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_lesson_run_go(data, VT_LESSON_RUN(data)->index);
}

static void choose(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_lesson_chooser_open(VT_LESSON_RUN(data)->window);
}

static void compose(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    gtk_widget_activate_action(GTK_WIDGET(self->window), "win.flush", NULL);
    vt_lesson_step_dialog_open(self, action == vt_action(self->window, "lesson-edit"));
}

static void reorder(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    gpointer step = g_ptr_array_steal_index(self->lesson->steps, self->index);
    self->index = action == vt_action(self->window, "lesson-later") ? self->index + 1 : self->index - 1;
    g_ptr_array_insert(self->lesson->steps, (int)self->index, step);
    vt_lesson_run_set_unsaved(self, TRUE);
    vt_lesson_run_announce(self, FALSE);
}

/* A lesson goes with its last step, and its file stays as it was. */
static void on_deletion_answered(VtAnswer answer, gpointer data)
{
    VtLessonRun *self = data;
    if (answer != VT_ANSWER_DISCARD || !self->lesson)
        return;
    GPtrArray *steps = self->lesson->steps;
    if (steps->len == 1) {
        vt_lesson_run_set_unsaved(self, FALSE);
        g_action_activate(G_ACTION(vt_action(self->window, "lesson-close")), NULL);
        return;
    }
    g_ptr_array_remove_index(steps, self->index);
    vt_lesson_run_set_unsaved(self, TRUE);
    vt_lesson_run_go(self, MIN(self->index, steps->len - 1));
}

static void delete_step(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_dialog_ask_to_delete(VT_LESSON_RUN(data)->window, _("Delete this step?"), on_deletion_answered, data);
}

static void finalize(GObject *object)
{
    VtLessonRun *self = VT_LESSON_RUN(object);
    g_clear_pointer(&self->lesson, vt_lesson_free);
    g_clear_pointer(&self->next, vt_lesson_free);
    g_free(self->path);
    g_free(self->next_path);
    vt_recovery_free(self->recovery);
    G_OBJECT_CLASS(vt_lesson_run_parent_class)->finalize(object);
}

static void vt_lesson_run_class_init(VtLessonRunClass *class)
{
    static const char *const names[N_SIGNALS] = {"moved", "changed"};
    G_OBJECT_CLASS(class)->finalize = finalize;
    for (guint i = 0; i < N_SIGNALS; i++)
        signals[i] = g_signal_new(names[i], VT_TYPE_LESSON_RUN, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void vt_lesson_run_init(VtLessonRun *self)
{
}

VtLessonRun *vt_lesson_run_new(GtkApplicationWindow *window, VtSession *session, VtFiling *filing)
{
    static const GActionEntry entries[] = {
        {"lessons", choose},       {"lesson-step", take_step, "i"}, {"lesson-restart", restart},
        {"lesson-add", compose},   {"lesson-edit", compose},        {"lesson-earlier", reorder},
        {"lesson-later", reorder}, {"lesson-delete", delete_step},
    };
    VtLessonRun *self = g_object_new(VT_TYPE_LESSON_RUN, NULL);
    self->window = GTK_WINDOW(window);
    self->session = session;
    self->filing = filing;
    self->recovery = vt_recovery_new(VT_RECOVERY_LESSON);
    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
    vt_lesson_run_add_filing(self);
    vt_lesson_run_announce(self, FALSE);
    return self;
}
