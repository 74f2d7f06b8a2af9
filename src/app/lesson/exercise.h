/* The question or task of a lesson's step, with its verdict, its hint and its explanation. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"
#include "lesson/lesson.h"

#define VT_TYPE_LESSON_EXERCISE (vt_lesson_exercise_get_type())
G_DECLARE_FINAL_TYPE(VtLessonExercise, vt_lesson_exercise, VT, LESSON_EXERCISE, GtkBox)

void vt_lesson_exercise_attach(VtLessonExercise *self, VtSession *session);
/* Begins afresh on a step, which may be NULL. */
void vt_lesson_exercise_set(VtLessonExercise *self, const VtLessonStep *step);
