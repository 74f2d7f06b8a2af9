/* What the views along one parameter share: the choice of it, the line that moves its slider, and how long orbits are
 * followed. */
#pragma once

#include "analysis/continuation/branches.h"
#include "analysis/long-run/diagram.h"
#include "views/panels/common.h"

/* Adds the option "x". */
void vt_parameter_line_options(const VtModel *model, GPtrArray *options);
/* Adds the option "columns", whose choices are those of VtColumnOrder. */
void vt_parameter_line_add_order(const VtModel *model, GPtrArray *options);

void vt_parameter_line_frame(const VtScene *scene, VtFrame *frame);
/* The slider's whole range, for a quick look that sets the vertical axis. */
VtPlane vt_parameter_line_plane(const VtScene *scene);
void vt_parameter_line_request(const VtScene *scene, const VtAxes *axes, double scale, VtRequest *request);

/* The plan for one pass. The narrower the window, the longer the transient; early passes cut it short. `magnification`
 * is that of the vertical axis. */
VtDiagramPlan vt_parameter_line_plan(const VtRequest *request, double magnification, guint pass, gboolean *last);

gboolean vt_parameter_line_handle(const VtScene *scene, const VtAxes *axes, VtXY *at);
void vt_parameter_line_drag(const VtScene *scene, VtXY to, VtXY grain, VtScenario *draft);
void vt_parameter_line_draw_handle(const VtScene *scene, VtPlot *plot);

/* The branches whose bifurcations are worth a mark or a name. */
VtBranches *vt_parameter_line_branches(const VtPlane *plane, VtProgress *progress);
