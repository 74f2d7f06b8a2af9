#include "analysis/plane.h"

#include "analysis/matrices/matrix.h"

VtPoint vt_plane_here(const VtPlane *plane)
{
    return (VtPoint){plane->x.slider < 0 ? 0 : plane->values[plane->x.slider],
                     plane->y.slider < 0 ? 0 : plane->values[plane->y.slider]};
}

double *vt_plane_values(const VtPlane *plane, VtPoint point)
{
    double *values = vt_doubles_copy(plane->values, plane->system->model->n_sliders);
    if (plane->x.slider >= 0)
        values[plane->x.slider] = point.x;
    if (plane->y.slider >= 0)
        values[plane->y.slider] = point.y;
    return values;
}

void vt_plane_load(const VtPlane *plane, VtBlock *block, const VtPoint *points, guint count)
{
    for (guint lane = 0; plane->x.slider >= 0 && lane < count; lane++)
        vt_block_slider(block, (guint)plane->x.slider)[lane] = points[lane].x;
    for (guint lane = 0; plane->y.slider >= 0 && lane < count; lane++)
        vt_block_slider(block, (guint)plane->y.slider)[lane] = points[lane].y;
    vt_block_prepare(block, count);
}
