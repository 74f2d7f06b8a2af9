/* The user's data, as several views draw them. Each function does nothing in a scenario that has none. */
#pragma once

#include "views/panels/view.h"

/* How near the pointer must be to a count to read it out, in pixels. */
#define VT_COUNTS_REACH 22

/* Widens `scale` to hold the counts of a variable. */
void vt_data_marks_include(const VtScene *scene, guint variable, VtScale *scale);

/* Marks the points of the current path as counts, and names them if `markup` is not NULL. */
void vt_data_marks_mark(VtPlot *plot, VtColour colour, const char *markup);

/* The present error, of the whole orbit or of single steps, as markup. NULL without data to compare. */
char *vt_data_marks_error(const VtScene *scene, gboolean orbit);
/* Writes that above the axes, in a line that the frame must keep free. */
void vt_data_marks_draw_error(const VtScene *scene, VtPlot *plot, gboolean orbit);

/* The size at which `markup` fits a line above the axes. */
double vt_data_marks_size(const VtPlot *plot, const char *markup);
/* Writes one of the `lines` above the axes, smaller if it must be. A fraction needs a `height` of 2. */
void vt_data_marks_write(VtPlot *plot, guint lines, double line, double height, const char *markup, VtColour colour);

/* The estimate and its 95% confidence region, in the plane of two sliders; with a `y` of -1, on a strip. */
void vt_data_marks_draw_estimate(const VtScene *scene, VtPlot *plot, int x, int y);

/* What a view that needs data says when there are none. Plain text. */
const char *vt_data_marks_invitation(void);
/* A frame with no axes, and a plain message in the middle of it. */
void vt_data_marks_frame_message(VtFrame *frame);
void vt_data_marks_draw_message(VtPlot *plot, const char *message);
