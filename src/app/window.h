/* The main window, which lays out the other widgets around one session. */
#pragma once

#include "app/lesson-run.h"
#include "app/recovery.h"
#include "app/session.h"
#include "app/widgets.h"

#define VT_TYPE_WINDOW (vt_window_get_type())
G_DECLARE_FINAL_TYPE(VtWindow, vt_window, VT, WINDOW, AdwApplicationWindow)

/* The last two are as for vt_filing_new(). */
VtWindow *vt_window_new(GtkApplication *application, const VtScenario *scenario, const char *source,
                        VtRecovery *recovered);
VtSession *vt_window_session(VtWindow *self);
VtLessonRun *vt_window_lesson(VtWindow *self);
