#include "figure/raster.h"

#include <math.h>

static double device_scale(cairo_t *cr)
{
    double x, y;
    cairo_surface_get_device_scale(cairo_get_target(cr), &x, &y);
    return x;
}

double vt_raster_scale(cairo_t *cr)
{
    if (cairo_surface_get_type(cairo_get_target(cr)) != CAIRO_SURFACE_TYPE_IMAGE)
        return 0;
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    return matrix.xx * device_scale(cr);
}

VtXY vt_raster_locate(cairo_t *cr, VtXY point)
{
    cairo_user_to_device(cr, &point.x, &point.y);
    double scale = device_scale(cr);
    return (VtXY){point.x * scale, point.y * scale};
}

void vt_raster_stamp(cairo_t *cr, cairo_surface_t *mask, double x, double y)
{
    cairo_matrix_t user, pixels;
    cairo_get_matrix(cr, &user);
    cairo_matrix_init_scale(&pixels, 1 / device_scale(cr), 1 / device_scale(cr));
    cairo_set_matrix(cr, &pixels);
    cairo_mask_surface(cr, mask, x, y);
    cairo_set_matrix(cr, &user);
}

double vt_raster_snap(cairo_t *cr, double position, double width, gboolean vertical)
{
    double scale = vt_raster_scale(cr);
    if (scale == 0)
        return position;
    VtXY pixel = vt_raster_locate(cr, (VtXY){position, position});
    double edge = (vertical ? pixel.x : pixel.y) - width * scale / 2;
    return position + (round(edge) - edge) / scale;
}
