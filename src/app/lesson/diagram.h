/* The diagram of a lesson's step. Its text takes its size from CSS. */
#pragma once

#include "app/toolkit/widgets.h"
#include "lesson/lesson.h"

#define VT_TYPE_LESSON_DIAGRAM (vt_lesson_diagram_get_type())
G_DECLARE_FINAL_TYPE(VtLessonDiagram, vt_lesson_diagram, VT, LESSON_DIAGRAM, GtkWidget)

/* Hides the widget if `step` is NULL or has no boxes. */
void vt_lesson_diagram_set(VtLessonDiagram *self, const VtLessonStep *step);
