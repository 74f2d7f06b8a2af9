#include "app/lesson/run.h"

#include "app/toolkit/dialogs.h"
#include "views/panels/arrange.h"

#include <math.h>

G_DEFINE_FINAL_TYPE(VtLessonRun, vt_lesson_run, G_TYPE_OBJECT)

enum { MOVED, CHANGED, N_SIGNALS };
static guint signals[N_SIGNALS];

const VtLessonStep *vt_lesson_run_step(VtLessonRun *self)
{
    return self->lesson ? self->lesson->steps->pdata[self->index] : NULL;
}

static void enable_actions(VtLessonRun *self)
{
    static const char *const while_open[] = {"lesson-step", "lesson-restart", "lesson-edit", "lesson-delete",
                                             "lesson-save", "lesson-save-as", "lesson-close"};
    guint count = self->lesson ? self->lesson->steps->len : 0;
    for (guint i = 0; i < G_N_ELEMENTS(while_open); i++)
        g_simple_action_set_enabled(vt_action(self->desk->window, while_open[i]), count > 0);
    g_simple_action_set_enabled(vt_action(self->desk->window, "lesson-add"), count < VT_LIMIT_LESSON_STEPS);
    g_simple_action_set_enabled(vt_action(self->desk->window, "lesson-earlier"), count > 0 && self->index > 0);
    g_simple_action_set_enabled(vt_action(self->desk->window, "lesson-later"), self->index + 1 < count);
}

void vt_lesson_run_announce(VtLessonRun *self, gboolean moved)
{
    enable_actions(self);
    vt_keeper_follow(self->keeper);
    if (moved)
        g_signal_emit(self, signals[MOVED], 0);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void set_given_notes(VtLessonRun *self, const char *notes)
{
    g_free(self->given_notes);
    self->given_notes = g_strdup(notes);
}

static void enter(VtLessonRun *self, guint index, const char *own_notes)
{
    self->index = index;
    VtScenario *draft = vt_scenario_copy(vt_lesson_run_step(self)->scenario);
    set_given_notes(self, draft->notes);
    vt_views_settle(draft, VT_MAIN_VIEWS);
    gboolean joins = own_notes && draft->notes && !strstr(own_notes, draft->notes);
    g_autofree char *notes = joins ? g_strconcat(own_notes, "\n\n", draft->notes, NULL) : g_strdup(own_notes);
    vt_filing_show_step(self->filing, draft, notes);
    vt_session_show_until(self->desk->session, INFINITY);
    /* Only now, or the screen that was left would be judged by this step's task. */
    vt_lesson_run_announce(self, TRUE);
}

void vt_lesson_run_enter(VtLessonRun *self, guint index)
{
    enter(self, index, NULL);
}

typedef struct {
    VtLessonRun *run;
    guint index;
} Move;

static void move_with_notes(gpointer data)
{
    const Move *move = data;
    const char *notes = vt_session_scenario(move->run->desk->session)->notes;
    enter(move->run, move->index, g_strcmp0(notes, move->run->given_notes) != 0 ? notes : NULL);
}

void vt_lesson_run_go(VtLessonRun *self, guint index)
{
    vt_filing_leave(
        self->filing, VT_TAKING_NOTES,
        (VtNext){.call = move_with_notes, .data = g_memdup2(&(Move){self, index}, sizeof(Move)), .free = g_free});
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
    self->edits = VT_LESSON_UNSAVED;
    set_given_notes(self, step->scenario->notes);
    vt_filing_lend(self->filing, step->scenario);
    vt_lesson_run_announce(self, TRUE);
    /* After adding, the teacher goes on from the screen that they have. */
    if (replace)
        vt_lesson_run_go(self, self->index);
}

void vt_lesson_run_point_at(VtLessonRun *self, guint index)
{
    self->index = index;
    vt_lesson_run_announce(self, TRUE);
}

void vt_lesson_run_turn(VtLessonRun *self, int direction)
{
    gint64 index = (gint64)self->index + direction;
    if (self->lesson && index >= 0 && index < self->lesson->steps->len)
        vt_lesson_run_go(self, (guint)index);
}

static void on_step(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_lesson_run_turn(data, g_variant_get_int32(target));
}

static void on_restart(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_lesson_run_go(data, VT_LESSON_RUN(data)->index);
}

static void on_lessons(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_lesson_chooser_open(data);
}

static void on_add_or_edit(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    vt_session_flush(self->desk->session);
    vt_lesson_step_dialog_open(self, action == vt_action(self->desk->window, "lesson-edit"));
}

static void on_earlier_or_later(GSimpleAction *action, GVariant *target, gpointer data)
{
    VtLessonRun *self = data;
    gpointer step = g_ptr_array_steal_index(self->lesson->steps, self->index);
    self->index = action == vt_action(self->desk->window, "lesson-later") ? self->index + 1 : self->index - 1;
    g_ptr_array_insert(self->lesson->steps, (int)self->index, step);
    self->edits = VT_LESSON_UNSAVED;
    vt_lesson_run_announce(self, FALSE);
}

/* A lesson goes with its last step, and its file stays as it was. */
static void on_deletion_answered(VtAnswer answer, gpointer data)
{
    VtLessonRun *self = data;
    if (answer != VT_ANSWER_DISCARD || !self->lesson)
        return;
    GPtrArray *steps = self->lesson->steps;
    vt_filing_lend(self->filing, NULL);
    if (steps->len == 1) {
        self->edits = VT_LESSON_AS_OPENED;
        vt_lesson_run_close(self);
        return;
    }
    g_ptr_array_remove_index(steps, self->index);
    self->edits = VT_LESSON_UNSAVED;
    vt_lesson_run_point_at(self, MIN(self->index, steps->len - 1));
    vt_lesson_run_go(self, self->index);
}

static void on_delete(GSimpleAction *action, GVariant *target, gpointer data)
{
    vt_dialog_ask_to_delete(VT_LESSON_RUN(data)->desk->window, _("Delete this step?"), on_deletion_answered, data);
}

static void finalize(GObject *object)
{
    VtLessonRun *self = VT_LESSON_RUN(object);
    g_clear_pointer(&self->lesson, vt_lesson_free);
    vt_keeper_free(self->keeper);
    g_free(self->given_notes);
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

VtLessonRun *vt_lesson_run_new(const VtDesk *desk, VtFiling *filing)
{
    static const GActionEntry entries[] = {
        {"lessons", on_lessons},
        {"lesson-step", on_step, "i"},
        {"lesson-restart", on_restart},
        {"lesson-add", on_add_or_edit},
        {"lesson-edit", on_add_or_edit},
        {"lesson-earlier", on_earlier_or_later},
        {"lesson-later", on_earlier_or_later},
        {"lesson-delete", on_delete},
    };
    VtLessonRun *self = g_object_new(VT_TYPE_LESSON_RUN, NULL);
    self->desk = desk;
    self->filing = filing;
    g_action_map_add_action_entries(G_ACTION_MAP(desk->window), entries, G_N_ELEMENTS(entries), self);
    vt_lesson_run_add_filing(self);
    enable_actions(self);
    return self;
}
