/* The lesson that a window has open, if any: which step it is at, and its edits.
 *
 * Signals: "moved" when the step is another one, or begins again; "changed" after that, and after any other change. */
#pragma once

#include "app/filing.h"
#include "scenario/lesson.h"

#define VT_TYPE_LESSON_RUN (vt_lesson_run_get_type())
G_DECLARE_FINAL_TYPE(VtLessonRun, vt_lesson_run, VT, LESSON_RUN, GObject)

struct _VtLessonRun {
    GObject parent;
    GtkWindow *window;
    VtSession *session;
    VtFiling *filing;
    VtLesson *lesson; /* NULL while none is open */
    guint index;
    char *path; /* of its file, or NULL */
    gboolean unsaved;
    gboolean edited; /* since it was opened, even if saved since */
    VtRecovery *recovery;

    /* What waits on the user's answers. */
    enum { VT_WAITING_NOTHING, VT_WAITING_LESSON, VT_WAITING_CLOSE, VT_WAITING_QUIT } waiting;
    VtLesson *next;
    char *next_path;
};

/* Adds the actions whose names begin with "lesson" to the window, which must outlive the run. */
VtLessonRun *vt_lesson_run_new(GtkApplicationWindow *window, VtSession *session, VtFiling *filing);

/* NULL while no lesson is open. */
const VtLessonStep *vt_lesson_run_step(VtLessonRun *self);
/* Shows a step's screen as it was prepared. */
void vt_lesson_run_go(VtLessonRun *self, guint index);
/* Tells of a change, and with `moved` of another step. */
void vt_lesson_run_announce(VtLessonRun *self, gboolean moved);
/* Takes `step`, to follow the present one or to replace it, and begins a lesson if none is open. */
void vt_lesson_run_put(VtLessonRun *self, const char *title, VtLessonStep *step, gboolean replace);

/* lesson-filing.c. Opening, saving and closing, each of which asks before it loses work. */
void vt_lesson_run_add_filing(VtLessonRun *self);
/* Follows each edit, and keeps a copy of the lesson against a crash for as long as it is unsaved. */
void vt_lesson_run_set_unsaved(VtLessonRun *self, gboolean unsaved);
/* Takes a recovered lesson, its path and its recovery, and opens it at its last step. With `beside_work`, the screen
 * holds recovered work too, and stays. */
void vt_lesson_run_resume(VtLessonRun *self, VtLesson *lesson, char *path, VtRecovery *recovery, gboolean beside_work);

/* lesson-chooser.c and lesson-step-dialog.c. */
void vt_lesson_chooser_open(GtkWindow *parent);
void vt_lesson_step_dialog_open(VtLessonRun *run, gboolean editing);
