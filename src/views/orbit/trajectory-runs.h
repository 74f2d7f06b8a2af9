/* What the trajectory shows of many runs of a random model. */
#pragma once

#include "views/panels/view.h"

/* Each does nothing for a study that has one run. The axis is linear or logarithmic. */
void vt_runs_include(const VtScene *scene, guint column, VtScale *scale);
/* The bands of quantiles, the mean and a few runs. */
void vt_runs_draw(const VtScene *scene, VtPlot *plot, guint column, VtColour colour, gboolean with_samples);
void vt_runs_draw_key(const VtScene *scene, VtPlot *plot, VtColour colour);
