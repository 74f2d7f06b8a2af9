#include "analysis/continuation/region.h"

#include "analysis/contour.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

/* Each halves the distance to the boundary; this many put it well within a pixel of any screen. */
enum { BISECTIONS = 10 };

/* The grid keeps this far, as a fraction, from the plane's edges, where a model is often degenerate (k = 0). */
static const double INSET = 2e-4;
/* Where an equilibrium ends with an eigenvalue this near to 1, it has met another one. */
static const double NEAR_ONE = 0.03;

VtPoint vt_region_node(const VtRegion *region, guint node)
{
    guint row = node / region->columns;
    double across = (double)(node % region->columns) / (region->columns - 1), up = (double)row / (region->rows - 1);
    return (VtPoint){vt_axis_at(&region->x, INSET + across * (1 - 2 * INSET)),
                     vt_axis_at(&region->y, INSET + up * (1 - 2 * INSET))};
}

guint vt_region_node_near(const VtRegion *region, VtPoint point)
{
    double across = vt_axis_fraction(&region->x, point.x), up = vt_axis_fraction(&region->y, point.y);
    return (guint)round(CLAMP(up, 0, 1) * (region->rows - 1)) * region->columns +
           (guint)round(CLAMP(across, 0, 1) * (region->columns - 1));
}

static VtZone zone_of(const VtAtlasPoint *answer)
{
    const VtSpectrum *spectrum = &answer->verdict;
    if (!answer->exists)
        return VT_ZONE_NONE;
    if (spectrum->stability != VT_STABLE)
        return spectrum->stability == VT_UNSTABLE ? VT_ZONE_UNSTABLE : VT_ZONE_MARGINAL;
    return spectrum->type == VT_TYPE_FOCUS || spectrum->type == VT_TYPE_ALTERNATING ? VT_ZONE_TURNING : VT_ZONE_DIRECT;
}

/* Two points on either side of a boundary. */
typedef struct {
    VtPoint points[2];
    VtAtlasPoint answers[2];
} Bracket;

static VtBorder border_of(const Bracket *bracket)
{
    const VtSpectrum *inner = &bracket->answers[0].verdict;
    VtZone beyond = zone_of(&bracket->answers[1]);
    if (beyond >= VT_ZONE_DIRECT)
        return VT_BORDER_STABLE;
    /* Past a fold lies another sheet, whose eigenvalues have nothing to do with the border. */
    gboolean near_one = hypot(inner->leading.re - 1, inner->leading.im) < NEAR_ONE;
    if (beyond != VT_ZONE_NONE && !(near_one && bracket->answers[1].verdict.radius > 1 + NEAR_ONE))
        return (VtBorder)vt_spectrum_crossing(&bracket->answers[1].verdict);
    return near_one ? VT_BORDER_PLUS_ONE : VT_BORDER_NOTHING;
}

static VtPoint middle_of(const Bracket *bracket)
{
    return (VtPoint){bracket->points[0].x / 2 + bracket->points[1].x / 2,
                     bracket->points[0].y / 2 + bracket->points[1].y / 2};
}

static void narrow(const VtAtlas *atlas, VtZone zone, Bracket *brackets, guint count, VtProgress *progress)
{
    g_autofree VtPoint *middles = g_new(VtPoint, count);
    g_autofree VtAtlasPoint *answers = g_new(VtAtlasPoint, count);
    for (guint round = 0; round < BISECTIONS; round++) {
        for (guint i = 0; i < count; i++)
            middles[i] = middle_of(&brackets[i]);
        vt_atlas_evaluate(atlas, middles, count, answers, NULL, NULL, progress);
        for (guint i = 0; i < count; i++) {
            guint side = zone_of(&answers[i]) < zone;
            brackets[i].points[side] = middles[i];
            brackets[i].answers[side] = answers[i];
        }
    }
}

static GArray *trace(const VtRegion *region, const VtAtlas *atlas, const VtAtlasPoint *answers, VtZone zone,
                     VtProgress *progress)
{
    g_autofree guint8 *inside = g_new(guint8, region->columns * region->rows);
    for (guint node = 0; node < region->columns * region->rows; node++)
        inside[node] = region->zones[node] >= zone;
    g_autoptr(GArray) cuts = vt_contour_trace(inside, region->columns, region->rows);
    g_autofree Bracket *brackets = g_new0(Bracket, cuts->len);
    guint count = 0;
    for (guint i = 0; i < cuts->len; i++) {
        VtCut cut = g_array_index(cuts, VtCut, i);
        if (cut.outer >= 0)
            brackets[count++] = (Bracket){{vt_region_node(region, cut.inner), vt_region_node(region, (guint)cut.outer)},
                                          {answers[cut.inner], answers[cut.outer]}};
    }
    narrow(atlas, zone, brackets, count, progress);

    GArray *outline = g_array_new(FALSE, FALSE, sizeof(VtOutlinePoint));
    for (guint i = 0, next = 0; i < cuts->len; i++) {
        VtCut cut = g_array_index(cuts, VtCut, i);
        VtOutlinePoint point = {.point = vt_region_node(region, cut.inner),
                                .border = VT_BORDER_FRAME,
                                .type = VT_BORDER_UNNAMED,
                                .inner = cut.inner,
                                .last = cut.last};
        if (cut.outer >= 0) {
            point.point = middle_of(&brackets[next]);
            point.ends = !brackets[next].answers[1].exists;
            point.border = border_of(&brackets[next++]);
        }
        g_array_append_val(outline, point);
    }
    return outline;
}

VtRegion *vt_region_new(const VtPlane *plane, const double *picked, guint columns, guint rows, VtProgress *progress)
{
    const VtModel *model = plane->system->model;
    g_autoptr(VtRegion) region = g_new(VtRegion, 1);
    *region = (VtRegion){.x = plane->x, .y = plane->y, .columns = columns, .rows = plane->y.slider < 0 ? 2 : rows};
    guint count = region->columns * region->rows;
    g_autoptr(VtAtlas) atlas = vt_atlas_new(plane, picked, progress);
    const double *seed = vt_atlas_seed(atlas);
    region->size = plane->system->size;
    region->seed = seed ? vt_doubles_copy(seed, region->size) : NULL;
    region->states = g_new0(double, (gsize)count * region->size);
    region->alone = !seed || (vt_state_support(model, seed) == model->n_variables && !vt_atlas_has_others(atlas));
    region->on_curve = vt_atlas_is_on_curve(atlas);

    g_autofree VtPoint *points = g_new(VtPoint, count);
    g_autofree VtAtlasPoint *answers = g_new(VtAtlasPoint, count);
    for (guint node = 0; node < count; node++)
        points[node] = vt_region_node(region, node);
    if (!vt_atlas_evaluate(atlas, points, count, answers, region->states, NULL, progress))
        return NULL;
    region->zones = g_new(guint8, count);
    for (guint node = 0; node < count; node++) {
        region->zones[node] = (guint8)zone_of(&answers[node]);
    }
    for (VtZone zone = VT_ZONE_UNSTABLE; zone < VT_ZONE_COUNT; zone++)
        region->outlines[zone] = trace(region, atlas, answers, zone, progress);
    return vt_progress_is_cancelled(progress) ? NULL : g_steal_pointer(&region);
}

void vt_region_free(VtRegion *region)
{
    for (guint zone = 0; zone < VT_ZONE_COUNT; zone++)
        g_clear_pointer(&region->outlines[zone], g_array_unref);
    g_clear_pointer(&region->folds, g_array_unref);
    g_free(region->zones);
    g_free(region->states);
    g_free(region->seed);
    g_free(region);
}
