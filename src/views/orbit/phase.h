/* The parts of the phase portrait that other views of the same plane use. */
#pragma once

#include "views/panels/view.h"

/* Two slots of the state. */
typedef struct {
    guint x, y;
} VtPhasePlane;

void vt_phase_add_axis_options(const VtModel *model, GPtrArray *list);
VtPhasePlane vt_phase_plane(const VtScene *scene);
void vt_phase_frame(const VtScene *scene, VtFrame *frame);

void vt_phase_draw_orbit(const VtScene *scene, VtPlot *plot);
/* The cycle, the equilibria and the start. */
void vt_phase_draw_landmarks(const VtScene *scene, VtPlot *plot);

gboolean vt_phase_handle(const VtScene *scene, const VtAxes *axes, VtXY *at);
void vt_phase_drag(const VtScene *scene, VtXY to, VtXY grain, VtScenario *draft);
