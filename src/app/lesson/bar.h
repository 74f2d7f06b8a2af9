/* The open lesson, above the plots. It is hidden while there is none, and takes the size of its text from CSS. */
#pragma once

#include "app/lesson/run.h"

#define VT_TYPE_LESSON_BAR (vt_lesson_bar_get_type())
G_DECLARE_FINAL_TYPE(VtLessonBar, vt_lesson_bar, VT, LESSON_BAR, GtkWidget)

void vt_lesson_bar_attach(VtLessonBar *self, VtLessonRun *run);
