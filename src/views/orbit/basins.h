/* Basins as a layer, which the phase portrait can also show. */
#pragma once

#include "views/panels/view.h"

gboolean vt_basins_request(const VtScene *scene, const VtAxes *axes, double scale, VtRequest *request);
extern const VtWork vt_basins_work;

/* Draws the scene's result, with a key in VT_BASINS_KEY_LINES, and the curves of any saddle. */
#define VT_BASINS_KEY_LINES 2
void vt_basins_draw(const VtScene *scene, VtPlot *plot, double strength);
