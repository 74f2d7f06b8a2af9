/* The followed equilibrium at any point, from the nodes of the atlas around it. */
#include "analysis/continuation/atlas-private.h"
#include "analysis/equilibria/continuum.h"
#include "analysis/equilibria/pull.h"
#include "analysis/matrices/matrix.h"
#include "analysis/sweep.h"

#include <math.h>

enum { POINTS_PER_TILE = 8 * VT_LANES, ATTEMPTS = 3, STEPS_TO_REST = 2048 };
/* The least step of a walk to a point, which may lie beside a pole, as a fraction of its way. */
static const double POINT_STEP = 1e-5;
/* Relative differences: of an answer that is plainly the one predicted, and of a prediction that is worth trusting. */
static const double AS_PREDICTED = 0.05, MODEST = 0.15;

typedef struct {
    const VtAtlas *atlas;
    const VtPoint *points;
    guint count;
    VtAtlasPoint *answers;
    double *states, *jacobians;
} Questions;

/* A solved node around a point, or -1. A sheet that ends there comes first. The last attempt takes the one least like
 * the first, which beside a fold may be on the other sheet. */
static int start_for(const VtAtlas *atlas, VtPoint point, guint attempt)
{
    guint node = node_near(atlas, point), seen = 0, n = atlas->size;
    int first = -1, chosen = -1;
    double farthest = -1;
    if (attempt == 0 && atlas->known.solved[node] && !atlas->has_brinks)
        return (int)node;
    for (guint which = 0; which < 2 * 9; which++) {
        int near = neighbour(atlas, node, which % 9);
        if (near < 0 || !atlas->known.solved[near] || (atlas->known.solved[near] == BRINK) != (which < 9))
            continue;
        first = first < 0 ? near : first;
        if (seen++ == attempt && attempt + 1 < ATTEMPTS)
            return near;
        double difference =
            vt_state_difference(n, atlas->known.states + (guint)first * n, atlas->known.states + (guint)near * n);
        chosen = seen > attempt && difference > farthest ? near : chosen;
        farthest = chosen == near ? difference : farthest;
    }
    return chosen;
}

static void record(const Questions *questions, guint i, const double *state, const double *jacobian, guint free)
{
    const VtAtlas *atlas = questions->atlas;
    const VtSystem *system = atlas->plane.system;
    guint n = atlas->size;
    for (guint caps = atlas->capped, slot = 0; caps; caps >>= 1, slot++)
        if (caps & 1 && state[slot] > 1 + VT_MARGINAL)
            return;
    /* An equilibrium that stays put can stay on a kink. */
    gboolean on_kink = n == 1 && system->piecewise && !free && state[0] == atlas->seed[0];
    g_autofree double *values =
        vt_all_finite(jacobian, n * n) && !on_kink ? NULL : vt_plane_values(&atlas->plane, questions->points[i]);
    g_autoptr(VtCycle) cycle = values ? vt_cycle_new(system, values, state, 1) : NULL;
    if (on_kink)
        vt_cycle_judge(cycle, system, values);
    VtComplex *eigenvalues = cycle ? cycle->eigenvalues : g_newa(VtComplex, n);
    VtSpectrum spectrum = cycle ? cycle->spectrum : vt_spectrum_of(n, jacobian, eigenvalues);
    questions->answers[i] = (VtAtlasPoint){
        .exists = TRUE, .spectrum = spectrum, .verdict = free ? vt_spectrum_across(n, eigenvalues, free) : spectrum};
    if (questions->states)
        memcpy(questions->states + (gsize)i * n, state, n * sizeof(double));
    if (questions->jacobians)
        memcpy(questions->jacobians + (gsize)i * n * n, cycle ? cycle->jacobian : jacobian, n * n * sizeof(double));
}

static void answer(const Questions *questions, VtCarrier *carrier, guint i, const VtFoothold *from, gboolean nearest,
                   const VtRoot *root)
{
    guint n = questions->atlas->size;
    double *space = g_newa(double, 3 * n);
    VtFoothold to = {.point = root->point, .state = space, .slopes = space + n};
    vt_carrier_predict(carrier, from, root->point, to.state);
    /* Near a crossing, the other branch is as close as the prediction is good. */
    double miss = vt_state_difference(n, to.state, root->state);
    gboolean modest = nearest && vt_state_difference(n, to.state, from->state) < MODEST;
    gboolean plain = miss < SAME_STATE * SAME_STATE ||
                     (modest && miss < AS_PREDICTED * fmin(1, fabs(vt_matrix_determinant(n, root->jacobian, -1))));
    memcpy(to.state, root->state, n * sizeof *space);
    if (!plain && !(vt_root_uncertainty(n, root) < SPURIOUS && vt_carrier_find_slopes(carrier, &to, root->jacobian) &&
                    vt_carrier_joins(carrier, from, &to)))
        root = vt_carrier_walk(carrier, from, &to, POINT_STEP);
    if (root)
        record(questions, i, root->state, root->jacobian, 0);
}

static void answer_tile(guint tile, gpointer data)
{
    const Questions *questions = data;
    const VtAtlas *atlas = questions->atlas;
    g_autoptr(VtNewton) newton = vt_newton_new(&atlas->plane);
    g_autoptr(VtCarrier) carrier = vt_carrier_new(&atlas->plane);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, atlas->size, VT_LANES);
    guint end = MIN(questions->count, (tile + 1) * POINTS_PER_TILE), asked[VT_LANES] = {0};
    VtFoothold starts[VT_LANES] = {0};
    for (guint attempt = 0; attempt < (atlas->has_brinks ? ATTEMPTS : ATTEMPTS - 1); attempt++) {
        for (guint next = tile * POINTS_PER_TILE; next < end;) {
            for (roots.count = 0; next < end && roots.count < VT_LANES; next++) {
                int node = questions->answers[next].exists ? -1 : start_for(atlas, questions->points[next], attempt);
                if (node < 0)
                    continue;
                asked[roots.count] = next;
                VtFoothold *from = &starts[roots.count];
                *from = hold_of(atlas, &atlas->known, (guint)node);
                VtRoot *root = vt_roots_add(&roots, questions->points[next], VT_NEWTON_FOLLOW, from->state);
                vt_carrier_predict(carrier, from, root->point, root->state);
            }
            vt_newton_solve(newton, &roots, 1, ITERATIONS);
            for (guint i = 0; i < roots.count; i++)
                if (roots.roots[i].found)
                    answer(questions, carrier, asked[i], &starts[i], attempt == 0, &roots.roots[i]);
        }
    }
}

/* An orbit that comes to no rest leaves the equilibrium nearest to the seed. */
static void answer_tile_on_curve(guint tile, gpointer data)
{
    const Questions *questions = data;
    const VtPlane *plane = &questions->atlas->plane;
    guint n = plane->system->size, end = MIN(questions->count, (tile + 1) * POINTS_PER_TILE);
    g_autoptr(VtSettler) settler = vt_settler_new(plane->system, plane->values);
    g_autofree double *state = g_new(double, n *(n + 1));
    g_auto(VtSweep) sweep;
    vt_sweep_init(&sweep, plane, plane->system->guarded);
    for (guint i = tile * POINTS_PER_TILE; i < end; i++) {
        if (i % VT_LANES == 0) {
            vt_sweep_start(&sweep, questions->points + i, MIN(VT_LANES, end - i));
            vt_sweep_advance(&sweep, MIN(VT_LANES, end - i), STEPS_TO_REST, NULL);
        }
        g_autofree double *values = vt_plane_values(plane, questions->points[i]);
        for (guint attempt = 0, free = 0; attempt < 2 && !questions->answers[i].exists; attempt++) {
            for (guint slot = 0; slot < n; slot++)
                state[slot] = attempt ? questions->atlas->seed[slot] : vt_block_state(&sweep.block, slot)[i % VT_LANES];
            if (vt_settler_settle(settler, values, state, state + n, &free))
                record(questions, i, state, state + n, free);
        }
    }
}

gboolean vt_atlas_evaluate(const VtAtlas *atlas, const VtPoint *points, guint count, VtAtlasPoint *answers,
                           double *states, double *jacobians, VtProgress *progress)
{
    for (guint i = 0; i < count; i++)
        answers[i] = (VtAtlasPoint){0};
    Questions questions = {
        .atlas = atlas, .points = points, .count = count, .answers = answers, .states = states, .jacobians = jacobians};
    return vt_pool_run(atlas->seed ? (count + POINTS_PER_TILE - 1) / POINTS_PER_TILE : 0,
                       atlas->on_curve ? answer_tile_on_curve : answer_tile, &questions, progress);
}
