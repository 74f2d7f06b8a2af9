#include "views/parameters/locus.h"

#include "analysis/continuation/atlas.h"
#include "analysis/matrices/matrix.h"
#include "views/panels/common.h"

gboolean vt_locus_request(const VtScene *scene, const VtAxes *axes, double scale, VtRequest *request)
{
    const VtScenario *scenario = scene->scenario;
    int slider = MAX(scenario->last_parameter, 0);
    request->x = (VtAxis){slider, scenario->lows[slider], scenario->highs[slider]};
    request->uses_pick = TRUE;
    return scene->model->n_parameters > 0 && vt_scene_option(scene, "path");
}

static void locus_free(gpointer data)
{
    VtLocus *locus = data;
    g_free(locus->exists);
    g_free(locus->states);
    g_free(locus->traces);
    g_free(locus->determinants);
    g_free(locus->eigenvalues);
    g_free(locus);
}

static gpointer run(gconstpointer input, guint pass, gboolean *last, VtProgress *progress)
{
    VtPlane plane = vt_request_plane(input);
    guint n = plane.system->size, count = n <= 6 ? 600 : 40;
    g_autofree double *picked = vt_request_pick(input);
    g_autoptr(VtAtlas) atlas = vt_atlas_new(&plane, picked, progress);
    g_autofree VtPoint *points = g_new(VtPoint, count);
    g_autofree VtAtlasPoint *answers = g_new(VtAtlasPoint, count);
    g_autofree double *jacobians = g_new0(double, (gsize)count *n *n), *states = g_new0(double, count *n);
    for (guint i = 0; i < count; i++)
        points[i] = (VtPoint){vt_axis_at(&plane.x, (i + 0.5) / count), 0};
    *last = TRUE;
    if (!vt_atlas_evaluate(atlas, points, count, answers, states, jacobians, progress))
        return NULL;

    VtLocus *locus = g_new(VtLocus, 1);
    *locus = (VtLocus){.axis = plane.x,
                       .states = g_steal_pointer(&states),
                       .size = n,
                       .count = count,
                       .exists = g_new(gboolean, count),
                       .traces = g_new0(double, count),
                       .determinants = g_new(double, count),
                       .eigenvalues = g_new(VtComplex, count * n)};
    for (guint i = 0; i < count; i++) {
        const double *jacobian = jacobians + (gsize)i * n * n;
        locus->exists[i] = answers[i].exists;
        locus->determinants[i] = vt_matrix_determinant(n, jacobian, 0);
        for (guint j = 0; j < n; j++)
            locus->traces[i] += jacobian[j * n + j];
        vt_spectrum_of(n, jacobian, locus->eigenvalues + i * n);
    }
    return locus;
}

const VtWork vt_locus_work = {.run = run, .free_input = vt_request_free, .free_result = locus_free};

char *vt_locus_name(const VtScene *scene, const VtLocus *locus)
{
    g_autofree char *symbol = g_strdup_printf("$%s$", scene->model->sliders[locus->axis.slider].notation);
    double fraction = vt_axis_fraction(&locus->axis, scene->scenario->values[locus->axis.slider]);
    guint here = (guint)CLAMP(fraction * locus->count, 0, locus->count - 1);
    const VtCycle *own = locus->exists[here] ? vt_equilibria_nearest(scene->study->equilibria, scene->model,
                                                                     locus->states + here * locus->size)
                                             : NULL;
    return g_strdup_printf(!scene->study->followed || own == scene->study->followed
                               ? _("as %s varies")
                               : _("another equilibrium, as %s varies"),
                           symbol);
}
