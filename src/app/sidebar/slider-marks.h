/* The marks under a parameter's slider, where stability changes. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_SLIDER_MARKS (vt_slider_marks_get_type())
G_DECLARE_FINAL_TYPE(VtSliderMarks, vt_slider_marks, VT, SLIDER_MARKS, GtkWidget)

/* The widget lies over `scale`. Call this after each edit. */
void vt_slider_marks_update(VtSliderMarks *self, GtkRange *scale, const VtScenario *scenario, guint slider);

/* The nearest mark beyond `value` in a direction, or NaN. */
double vt_slider_marks_next(VtSliderMarks *self, double value, int direction);
