#include "figure/geometry.h"

#include <math.h>

double vt_xy_distance(VtXY a, VtXY b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* How far a point is inside one of the four sides. */
static double depth(VtRect rect, guint side, VtXY point)
{
    switch (side) {
    case 0: return point.x - rect.x;
    case 1: return rect.x + rect.width - point.x;
    case 2: return point.y - rect.y;
    default: return rect.y + rect.height - point.y;
    }
}

/* Measured from the inner point, so that a far outer one loses no precision. */
static VtXY crossing(VtRect rect, guint side, VtXY inner, VtXY outer)
{
    double inside = depth(rect, side, inner);
    return vt_xy_between(inner, outer, inside / (inside - depth(rect, side, outer)));
}

gboolean vt_clip_segment(VtRect rect, VtXY *from, VtXY *to)
{
    if (!isfinite(from->x - to->x) || !isfinite(from->y - to->y))
        return FALSE;
    for (guint side = 0; side < 4; side++) {
        gboolean from_out = depth(rect, side, *from) < 0, to_out = depth(rect, side, *to) < 0;
        if (from_out && to_out)
            return FALSE;
        if (from_out)
            *from = crossing(rect, side, *to, *from);
        else if (to_out)
            *to = crossing(rect, side, *from, *to);
    }
    /* With both ends very far away, rounding can leave the result anywhere. */
    return vt_rect_contains(vt_rect_grow(rect, 1), *from) && vt_rect_contains(vt_rect_grow(rect, 1), *to);
}

void vt_clip_polygon(VtRect rect, GArray *polygon)
{
    for (guint side = 0; side < 4; side++) {
        guint count = polygon->len;
        g_autofree VtXY *points = g_memdup2(polygon->data, count * sizeof *points);
        g_array_set_size(polygon, 0);
        for (guint i = 0; i < count; i++) {
            VtXY before = points[(i + count - 1) % count], point = points[i];
            gboolean inside = depth(rect, side, point) >= 0;
            if (inside != (depth(rect, side, before) >= 0)) {
                VtXY cut = inside ? crossing(rect, side, point, before) : crossing(rect, side, before, point);
                g_array_append_val(polygon, cut);
            }
            if (inside)
                g_array_append_val(polygon, point);
        }
    }
}

static gboolean is_straight(const VtXY *points, guint first, guint last, double tolerance)
{
    VtXY a = points[first], b = points[last];
    double length = vt_xy_distance(a, b);
    for (guint i = first + 1; i < last; i++) {
        double along = (points[i].x - a.x) * (b.x - a.x) + (points[i].y - a.y) * (b.y - a.y);
        double across = (points[i].x - a.x) * (b.y - a.y) - (points[i].y - a.y) * (b.x - a.x);
        if (length == 0 ? vt_xy_distance(points[i], a) > tolerance
                        : fabs(across) > tolerance * length || along < 0 || along > length * length)
            return FALSE;
    }
    return TRUE;
}

guint vt_simplify(VtXY *points, guint count, double tolerance)
{
    guint kept = MIN(count, 1);
    for (guint first = 0, reach; first + 1 < count; first += reach) {
        for (reach = 1; first + reach + 1 < count; reach = MIN(2 * reach, count - 1 - first))
            if (!is_straight(points, first, MIN(first + 2 * reach, count - 1), tolerance))
                break;
        points[kept++] = points[first + reach];
    }
    return kept;
}
