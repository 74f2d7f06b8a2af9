/* The window on a projector: full screen, large and black on white, and driven by single keys. */
#pragma once

#include "app/lesson/run.h"
#include "app/present/presenter.h"

typedef struct VtPresentation VtPresentation;

/* Puts a presenter in `side`, and keeps the screen awake until vt_presentation_end(). */
VtPresentation *vt_presentation_begin(GtkWindow *window, VtSession *session, VtLessonRun *lesson, GtkPaned *paned,
                                      GtkBox *side);
void vt_presentation_end(VtPresentation *presentation);
