#include "analysis/continuation/curves.h"

#include "analysis/equilibria/equilibria.h"
#include "analysis/equilibria/newton.h"

#include <math.h>

enum { NODES = 241, PROBES = 6, MOST_BRANCHES = 24, ITERATIONS = 20 };
static const VtPoint GAP = {NAN, NAN};

/* An equilibrium at each node, or NaN; the last number of a node is its spectral radius. */
typedef struct {
    const VtPlane *plane;
    guint n;
    VtNewton *newton;
    VtRoots roots;
    GPtrArray *branches;
} Tracer;

static VtPoint node_point(const Tracer *tracer, int node)
{
    return (VtPoint){vt_axis_at(&tracer->plane->x, (node + 0.01) / (NODES - 0.98)), 0};
}

static gboolean is_traced(const Tracer *tracer, int node, const double *state)
{
    for (guint i = 0; i < tracer->branches->len; i++) {
        const double *known = (double *)tracer->branches->pdata[i] + (guint)node * (tracer->n + 1);
        if (!isnan(known[0]) && vt_state_difference(tracer->n, known, state) < 1e-6)
            return TRUE;
    }
    return FALSE;
}

static void extend(Tracer *tracer, double *branch, int node, int direction, const double *state)
{
    guint n = tracer->n;
    for (; node >= 0 && node < NODES; node += direction) {
        tracer->roots.count = 0;
        VtRoot *root = vt_roots_add(&tracer->roots, node_point(tracer, node), VT_NEWTON_FOLLOW, state);
        vt_newton_solve(tracer->newton, &tracer->roots, 1, ITERATIONS);
        if (!root->found || !(vt_root_uncertainty(n, root) < 1e-2) || is_traced(tracer, node, root->state) ||
            vt_state_difference(n, state, root->state) > 0.7)
            return;
        double *kept = branch + (guint)node * (n + 1);
        state = memcpy(kept, root->state, n * sizeof *kept);
        kept[n] = vt_spectrum_of(n, root->jacobian, g_newa(VtComplex, n)).radius;
    }
}

GArray *vt_curves_of_unstable_equilibria(const VtPlane *plane, guint slot)
{
    guint n = plane->system->size;
    GArray *curve = g_array_new(FALSE, FALSE, sizeof(VtPoint));
    if (!plane->system->tangent)
        return curve;
    g_autoptr(VtNewton) newton = vt_newton_new(plane);
    g_autoptr(GPtrArray) branches = g_ptr_array_new_with_free_func(g_free);
    Tracer tracer = {.plane = plane, .n = n, .newton = newton, .branches = branches};
    vt_roots_init(&tracer.roots, n, 1);
    for (int probe = 0; probe < PROBES; probe++) {
        int node = 3 + probe * (NODES - 7) / (PROBES - 1);
        g_autofree double *values = vt_plane_values(plane, node_point(&tracer, node));
        g_autoptr(VtEquilibria) equilibria = vt_equilibria_find(plane->system, values, NULL);
        for (guint i = 0; equilibria->isolated && i < equilibria->list->len && branches->len < MOST_BRANCHES; i++) {
            const double *state = vt_equilibria_get(equilibria, i)->points;
            if (is_traced(&tracer, node, state))
                continue;
            double *branch = g_new(double, NODES *(n + 1));
            for (guint j = 0; j < NODES * (n + 1); j++)
                branch[j] = NAN;
            extend(&tracer, branch, node, 1, state);
            extend(&tracer, branch, node - 1, -1, state);
            g_ptr_array_add(branches, branch);
        }
    }
    vt_roots_clear(&tracer.roots);
    for (guint i = 0; i < branches->len; i++) {
        for (int node = 0; node < NODES; node++) {
            const double *state = (double *)branches->pdata[i] + (guint)node * (n + 1);
            g_array_append_vals(curve, state[n] > 1 ? &(VtPoint){node_point(&tracer, node).x, state[slot]} : &GAP, 1);
        }
        g_array_append_val(curve, GAP);
    }
    return curve;
}
