/* The phase portrait of one variable: a line, with the orbit hopping along it. */
#pragma once

#include "views/panels/view.h"

void vt_phase_line_frame(const VtScene *scene, VtFrame *frame);
void vt_phase_line_draw(const VtScene *scene, VtPlot *plot);
