#include "analysis/continuation/branch.h"

#include "analysis/continuation/arc.h"
#include "analysis/equilibria/newton.h"
#include "analysis/equilibria/pull.h"
#include "analysis/matrices/matrix.h"

#include <math.h>

/* For each direction. A branch such as that of x + a + sin x goes on folding for ever. */
enum { MOST_TRIES = 20000, MOST_BIFURCATIONS = 12, MOST_ROUNDS = 300, ITERATIONS = 30 };
/* Lengths of a step on the chart. The last is for a coordinate of a usual size, whose curve may be drawn. */
static const double FIRST_STEP = 1e-4, LEAST_STEP = 1e-10, LONGEST_STEP = 0.6, SMOOTH_STEP = 0.05, STEP_GROWTH = 1.7;
/* Coordinates beyond these are in a tail, and out of all reach. In a tail, the slider stands still below this slope. */
static const double TAIL = 4, OUT_OF_REACH = 230, STILL = 1e-7;
/* The most that a step may change a multiplier of order 1, and a multiplier past which a cycle is left. */
static const double MULTIPLIER_STEP = 0.25, HOPELESS = 1e4;
/* A crossing is bracketed this closely, in length and in spectral radius, and then interpolated. Each round looks at
 * this fraction of the bracket to either side of it, since another branch may pass through the crossing itself; where
 * one does, rounding forbids coming as close. */
static const double BRACKET = 4e-6, MEETING_BRACKET = 4e-5, ASIDE = 0.08;
/* A cycle has shrunk on to its parent once its two halves are this much closer than they have been. */
static const double SHRUNK = 1e-3;
/* A fraction of the axis that leads past a kink, and how far the cycle beyond may then be, on the chart. */
static const double PAST_KINK = 1e-6, SAME_PLACE = 1e-2;

typedef struct {
    const VtBranchPlan *plan;
    VtBranch *branch;
    VtChart *chart;
    guint m, n;
    VtArc arc;
    double *here, *next, *sure; /* places: the present, a trial, and the last whose stability was plain */
    VtCycle *cycle;             /* here */
    double sure_margin;         /* its spectral radius less 1; 0 until there is such a place */
    double widest;              /* the largest distance between the halves of the cycle so far */
} Walk;

static void clear_end(gpointer data)
{
    vt_cycle_free(((VtBranchEnd *)data)->cycle);
}

static VtBranch *branch_new(VtChart *chart)
{
    VtBranch branch = {.chart = chart,
                       .points = g_array_new(FALSE, FALSE, sizeof(VtBranchPoint)),
                       .coordinates = g_array_new(FALSE, FALSE, sizeof(double)),
                       .bifurcations = vt_bifurcations_new(),
                       .ends = g_array_new(FALSE, FALSE, sizeof(VtBranchEnd))};
    g_array_set_clear_func(branch.ends, clear_end);
    return g_memdup2(&branch, sizeof branch);
}

void vt_branch_free(VtBranch *branch)
{
    vt_chart_free(branch->chart);
    g_array_unref(branch->points);
    g_array_unref(branch->coordinates);
    g_array_unref(branch->bifurcations);
    g_array_unref(branch->ends);
    g_free(branch);
}

static double *coordinates_of(const VtBranch *branch, guint i)
{
    return &g_array_index(branch->coordinates, double, i * branch->chart->size);
}

static VtCycle *cycle_at(VtChart *chart, const double *at)
{
    VtCycle *cycle = vt_chart_cycle(chart, at);
    /* Only a branch that does not move can stay on a kink. */
    if (chart->n_free == 0 && chart->plane.system->piecewise)
        vt_cycle_judge(cycle, chart->plane.system, chart->values);
    return cycle;
}

static void add_point(Walk *walk, const double *at, VtSpectrum spectrum)
{
    VtBranchPoint point = {.at = vt_chart_read(walk->chart, at, NULL).x, .spectrum = spectrum};
    g_array_append_val(walk->branch->points, point);
    g_array_append_vals(walk->branch->coordinates, at, walk->m);
}

static VtBifurcation *add_bifurcation(Walk *walk, const double *at, const VtCycle *cycle, VtBifurcationType type)
{
    GArray *list = walk->branch->bifurcations;
    VtBifurcation bifurcation = {.at = vt_chart_read(walk->chart, at, NULL).x,
                                 .type = type,
                                 .period = cycle->period,
                                 .points = vt_doubles_copy(cycle->points, cycle->period * walk->n)};
    g_array_append_val(list, bifurcation);
    return &g_array_index(list, VtBifurcation, list->len - 1);
}

static void interpolate(guint m, const double *a, const double *b, double fraction, double *out)
{
    for (guint i = 0; i < m; i++)
        out[i] = a[i] + fraction * (b[i] - a[i]);
}

/* Narrows `ends`, two points whose `margins` differ in sign. */
static void narrow(Walk *walk, double bracket, double *ends, double margins[2])
{
    guint m = walk->m;
    g_autofree double *old = g_new(double, 4 * m);
    double *chord = old + 2 * m, *trial = chord + m;
    for (guint round = 0; round < MOST_ROUNDS; round++) {
        double length = vt_arc_distance(m, ends, ends + m), guess = margins[0] / (margins[0] - margins[1]);
        if ((length < bracket && fabs(margins[0] - margins[1]) < bracket) || length < LEAST_STEP / 100)
            return;
        memcpy(old, ends, 2 * m * sizeof *old);
        for (guint i = 0; i < m; i++)
            chord[i] = (old[m + i] - old[i]) / length;
        guess = isfinite(guess) && round % 4 < 3 ? guess : 0.5;
        for (int side = -1; side <= 1; side += 2) {
            if (fabs(guess + side * ASIDE - 0.5) >= 0.5)
                continue;
            interpolate(m, old, old + m, guess + side * ASIDE, trial);
            if (!vt_arc_correct(&walk->arc, trial, chord))
                return;
            g_autoptr(VtCycle) cycle = cycle_at(walk->chart, trial);
            guint end = (cycle->spectrum.radius < 1) != (margins[0] < 0);
            memcpy(ends + end * m, trial, m * sizeof *trial);
            margins[end] = cycle->spectrum.radius - 1;
            if (end == 1)
                break;
        }
    }
}

static void locate_crossing(Walk *walk, double margin)
{
    guint m = walk->m;
    g_autofree double *ends = g_new(double, 3 * m + walk->n);
    double *at = ends + 2 * m, *sizes = at + m, margins[2] = {walk->sure_margin, margin};
    memcpy(ends, walk->sure, m * sizeof *ends);
    memcpy(ends + m, walk->next, m * sizeof *ends);
    gboolean turns = walk->sure[2 * m - 1] * walk->next[2 * m - 1] < 0;
    gboolean meets = m > 1 && !turns && vt_spectrum_crossing(&walk->cycle->spectrum) == VT_CROSSING_PLUS_ONE;
    narrow(walk, meets ? MEETING_BRACKET : BRACKET, ends, margins);
    double fraction = margins[0] / (margins[0] - margins[1]);
    interpolate(m, ends, ends + m, isfinite(fraction) ? fraction : 0.5, at);
    g_autoptr(VtCycle) cycle = cycle_at(walk->chart, at);
    for (guint i = 0; i < walk->n; i++)
        sizes[i] = fmax(fabs(cycle->points[i]), walk->chart->typical[i]);
    VtBifurcation *found = add_bifurcation(walk, at, cycle, VT_BIFURCATION_DEGENERATE);
    found->at_kink =
        cycle->kink || (walk->chart->plane.system->piecewise && fabs(margins[0] - margins[1]) > SAME_PLACE);
    if (!found->at_kink)
        vt_bifurcation_name(found, walk->chart->plane.system, walk->chart->values, cycle, sizes, turns);
    cycle->spectrum.stability = VT_STABILITY_MARGINAL;
    add_point(walk, at, cycle->spectrum);
}

static double longest_step(const Walk *walk)
{
    const double *tangent = walk->here + walk->m;
    double longest = fmin(LONGEST_STEP, VT_CHART_SPAN / walk->plan->nodes / fabs(tangent[walk->m - 1]));
    for (guint k = 0; k + 1 < walk->m; k++)
        if (fabs(walk->here[k]) < TAIL || fabs(tangent[walk->m - 1]) > SMOOTH_STEP)
            longest = fmin(longest, SMOOTH_STEP * CLAMP(fabs(walk->here[k]), 1, 3) / fabs(tangent[k]));
    return longest;
}

/* A narrow stable stretch lies between multipliers of opposite signs, which the trace tells apart. */
static gboolean changes_gently(const VtCycle *before, const VtCycle *after)
{
    double most = MULTIPLIER_STEP * fmax(1, fmin(before->spectrum.radius, after->spectrum.radius));
    return !(fabs(before->spectrum.radius - after->spectrum.radius) > most) &&
           !(fabs(before->trace - after->trace) > most * before->size);
}

/* The product of two cycles' gaps between their halves. It changes sign where a cycle passes through its parent. */
static double compare_halves(const Walk *walk, const VtCycle *a, const VtCycle *b)
{
    double product = 0;
    for (guint i = 0; i < walk->n; i++)
        product += (a->points[i] - vt_cycle_point(a, a->period / 2)[i]) *
                   (b->points[i] - vt_cycle_point(b, b->period / 2)[i]) / pow(walk->chart->typical[i], 2);
    return a->period % 2 ? 1 : product;
}

static void add_end(Walk *walk, double at, const double *state, guint period)
{
    g_autofree double *values = vt_plane_values(walk->plan->plane, (VtPoint){at, 0});
    VtBranchEnd end = {.at = at, .cycle = vt_cycle_new(walk->chart->plane.system, values, state, period)};
    g_array_append_val(walk->branch->ends, end);
}

static gboolean has_shrunk(Walk *walk)
{
    double gap = sqrt(compare_halves(walk, walk->cycle, walk->cycle)), *middle = g_newa(double, walk->n);
    walk->widest = fmax(walk->widest, gap);
    if (gap >= SHRUNK * walk->widest)
        return FALSE;
    guint half = walk->cycle->period / 2;
    interpolate(walk->n, walk->cycle->points, vt_cycle_point(walk->cycle, half), 0.5, middle);
    add_end(walk, vt_chart_read(walk->chart, walk->here, NULL).x, middle, half);
    return TRUE;
}

/* In a tail, the slider's distance to its limit is as a rule proportional to a coordinate or to its inverse. */
static gboolean has_left(Walk *walk)
{
    guint m = walk->m;
    const double *at = walk->here, *tangent = at + m;
    double fastest = 0, farthest = 0;
    for (guint k = 0; k + 1 < m; k++) {
        fastest = fabs(at[k]) > TAIL && at[k] * tangent[k] > 0 ? fmax(fastest, fabs(tangent[k])) : fastest;
        farthest = fmax(farthest, fabs(at[k]));
    }
    if (!(fabs(tangent[m - 1]) < STILL * fastest))
        return farthest > OUT_OF_REACH;
    if (walk->sure_margin >= 0)
        return TRUE;
    double *limit = memcpy(walk->next, at, m * sizeof *at);
    limit[m - 1] += tangent[m - 1] / fastest;
    VtBifurcation *found = add_bifurcation(walk, limit, walk->cycle, VT_BIFURCATION_THRESHOLD);
    for (guint k = 0; k + 1 < m; k++)
        limit[k] = fabs(tangent[k]) > ASIDE * fastest ? copysign(INFINITY, tangent[k]) : limit[k];
    vt_chart_read(walk->chart, limit, found->points);
    return TRUE;
}

/* No step succeeds: the map ends here, or has a kink. A stable cycle that goes on as one beyond it is no bifurcation.
 */
static void look_beyond(Walk *walk)
{
    const VtPlane *plane = walk->plan->plane;
    guint period = walk->chart->period;
    double at = vt_chart_read(walk->chart, walk->here, NULL).x;
    VtPoint beyond = {at + copysign(PAST_KINK * (plane->x.to - plane->x.from), walk->here[2 * walk->m - 1]), 0};
    g_autoptr(VtNewton) newton = vt_newton_new(plane);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, walk->n, 1);
    VtRoot *root = vt_roots_add(&roots, beyond, VT_NEWTON_FREE, walk->cycle->points);
    vt_newton_solve(newton, &roots, period, ITERATIONS);
    gboolean near = root->found;
    for (guint i = 0; i < walk->n; i++)
        near &= fabs(root->state[i] - walk->cycle->points[i]) <
                SAME_PLACE * fmax(fabs(root->state[i]), walk->chart->typical[i]);
    g_autofree double *values = vt_plane_values(plane, beyond);
    g_autoptr(VtCycle) there = vt_cycle_new(plane->system, values, near ? root->state : walk->cycle->points, period);
    gboolean defined =
        vt_all_finite(vt_cycle_point(there, period), walk->n) && vt_cycle_is_in_domain(there, plane->system->model);
    gboolean goes_on = near && defined && vt_cycle_least_period(there, LEAST_STEP) == period;
    if (goes_on && plane->system->piecewise)
        add_end(walk, beyond.x, root->state, period);
    if (walk->sure_margin < 0 && (!defined || (plane->system->piecewise && !(goes_on && there->spectrum.radius < 1))))
        add_bifurcation(walk, walk->here, walk->cycle, defined ? VT_BIFURCATION_DEGENERATE : VT_BIFURCATION_THRESHOLD)
            ->at_kink = defined;
}

static void arrive(Walk *walk, VtCycle *cycle)
{
    gsize place = 2 * walk->m * sizeof(double);
    double margin = cycle->spectrum.radius - 1;
    if (cycle->spectrum.stability != VT_STABILITY_MARGINAL) {
        if (margin * walk->sure_margin < 0)
            locate_crossing(walk, margin);
        memcpy(walk->sure, walk->next, place);
        walk->sure_margin = margin;
    }
    memcpy(walk->here, walk->next, place);
    g_clear_pointer(&walk->cycle, vt_cycle_free);
    walk->cycle = cycle;
    add_point(walk, walk->here, cycle->spectrum);
}

/* Goes from the place `from` for as long as the branch does. TRUE if it comes back there. */
static gboolean walk_on(Walk *walk, const double *from, double step)
{
    guint m = walk->m, most = walk->branch->bifurcations->len + MOST_BIFURCATIONS, taken = 0;
    memcpy(walk->next, from, 2 * m * sizeof *from);
    walk->sure_margin = walk->widest = 0;
    arrive(walk, cycle_at(walk->chart, from));
    for (guint tries = 0; tries < MOST_TRIES + 2 * walk->plan->nodes && walk->branch->bifurcations->len < most;
         tries++) {
        if (vt_progress_is_cancelled(walk->plan->progress) ||
            fabs(walk->here[m - 1] / VT_CHART_SPAN - 0.5) > 0.5 + PAST_KINK)
            return FALSE;
        step = fmin(step, longest_step(walk));
        g_autoptr(VtCycle) cycle =
            vt_arc_step(&walk->arc, walk->here, step, walk->next) ? cycle_at(walk->chart, walk->next) : NULL;
        if (!cycle || !vt_cycle_is_in_domain(cycle, walk->chart->plane.system->model) ||
            compare_halves(walk, walk->cycle, cycle) <= 0 ||
            (step > 4 * LEAST_STEP && !changes_gently(walk->cycle, cycle))) {
            step /= 2;
            if (step >= LEAST_STEP)
                continue;
            look_beyond(walk);
            return FALSE;
        }
        gboolean closes = ++taken > 8 && vt_arc_passes_through(m, walk->here, walk->next, from) &&
                          vt_arc_distance(m, walk->next + m, from + m) < 1 && step > BRACKET;
        arrive(walk, g_steal_pointer(&cycle));
        if (closes || has_shrunk(walk) || has_left(walk) ||
            (walk->chart->period > 1 && walk->cycle->spectrum.radius > HOPELESS))
            return closes;
        step *= STEP_GROWTH;
    }
    return FALSE;
}

static void reverse(VtBranch *branch)
{
    guint m = branch->chart->size, count = branch->points->len;
    g_autofree VtBranchPoint *points = g_memdup2(branch->points->data, count * sizeof *points);
    g_autofree double *coordinates = vt_doubles_copy(coordinates_of(branch, 0), count * m);
    for (guint i = 0; i < count; i++) {
        g_array_index(branch->points, VtBranchPoint, i) = points[count - 1 - i];
        memcpy(coordinates_of(branch, i), coordinates + (count - 1 - i) * m, m * sizeof *coordinates);
    }
}

/* Takes the chart. `place` is a guess at a point, then the direction at right angles to which it is corrected. */
static VtBranch *trace(const VtBranchPlan *plan, VtChart *chart, double *place, double step, gboolean both_ways)
{
    guint m = chart->size;
    g_autoptr(VtBranch) branch = branch_new(chart);
    g_autofree double *space = g_new0(double, 6 * m);
    Walk walk = {.plan = plan,
                 .branch = branch,
                 .chart = chart,
                 .m = m,
                 .n = plan->plane->system->size,
                 .here = space,
                 .next = space + 2 * m,
                 .sure = space + 4 * m};
    vt_arc_init(&walk.arc, m, vt_chart_equations, chart);
    gboolean begins =
        vt_arc_correct(&walk.arc, place, place + m) && vt_arc_tangent(&walk.arc, place, place + m, place + m);
    g_autoptr(VtCycle) first = begins ? cycle_at(chart, place) : NULL;
    begins = begins && (both_ways || fabs(first->spectrum.radius - 1) < MULTIPLIER_STEP / 4) &&
             vt_cycle_least_period(first, LEAST_STEP) == chart->period;
    if (begins && !walk_on(&walk, place, step) && both_ways) {
        reverse(branch);
        g_array_set_size(branch->points, branch->points->len - 1);
        g_array_set_size(branch->coordinates, branch->points->len * m);
        for (guint i = m; i < 2 * m; i++)
            place[i] = -place[i];
        walk_on(&walk, place, step);
    }
    vt_arc_clear(&walk.arc);
    g_clear_pointer(&walk.cycle, vt_cycle_free);
    return begins ? g_steal_pointer(&branch) : NULL;
}

VtBranch *vt_branch_through(const VtBranchPlan *plan, const VtCycle *cycle, double at)
{
    g_autoptr(VtChart) chart = vt_chart_new(plan->plane, cycle->period, cycle->points, (VtPoint){at, 0}, plan->typical);
    g_autofree double *place = g_new0(double, 2 * chart->size);
    place[2 * chart->size - 1] = -1;
    if (!vt_chart_place(chart, cycle->points, (VtPoint){at, 0}, place))
        return NULL;
    return trace(plan, g_steal_pointer(&chart), place, FIRST_STEP, TRUE);
}

VtBranch *vt_branch_from_flip(const VtBranchPlan *plan, const VtBifurcation *flip)
{
    enum { PUSHES = 4 };
    guint n = plan->plane->system->size;
    VtPoint point = {flip->at, 0};
    g_autofree double *values = vt_plane_values(plan->plane, point), *pushed = g_new(double, n);
    g_autoptr(VtCycle) parent = vt_cycle_new(plan->plane->system, values, flip->points, flip->period);
    g_autofree VtComplex *vectors = g_new(VtComplex, n * n);
    if (!vt_spectrum_vectors(n, parent->jacobian, vectors))
        return NULL;
    double length = 0;
    for (guint i = 0; i < n; i++)
        length = fmax(length, fabs(vectors[i].re) / (flip->points[i] != 0 ? fabs(flip->points[i]) : plan->typical[i]));
    VtBranch *branch = NULL;
    /* The longer the period, the smaller the cycle that is born. */
    for (guint tries = 0; tries < PUSHES && !branch; tries++) {
        double push = 10 * FIRST_STEP * pow(0.1, tries);
        for (guint i = 0; i < n; i++)
            pushed[i] = flip->points[i] + push * vectors[i].re / length;
        g_autoptr(VtChart) chart = vt_chart_new(plan->plane, 2 * flip->period, pushed, point, plan->typical);
        guint m = chart->size;
        g_autofree double *place = g_new0(double, 2 * m);
        for (guint k = 0; k + 1 < m; k++)
            place[m + k] = vectors[chart->slots[k]].re / length / vt_chart_stretch(chart, k, pushed[chart->slots[k]]);
        if (vt_chart_place(chart, pushed, point, place))
            branch = trace(plan, g_steal_pointer(&chart), place, push / 4, FALSE);
    }
    return branch;
}

gboolean vt_branch_holds(const VtBranch *branch, const VtCycle *cycle, double at)
{
    guint m = branch->chart->size;
    double *point = g_newa(double, m);
    for (guint phase = 0; cycle->period == branch->chart->period && phase < cycle->period; phase++) {
        if (!vt_chart_place(branch->chart, vt_cycle_point(cycle, phase), (VtPoint){at, 0}, point))
            continue;
        for (guint i = 0; i < branch->points->len; i++) {
            const double *from = coordinates_of(branch, i), *to = coordinates_of(branch, i - (i > 0));
            if (fabs(point[m - 1] - from[m - 1]) < LONGEST_STEP && vt_arc_passes_through(m, from, to, point))
                return TRUE;
        }
    }
    return FALSE;
}

VtCycle *vt_branch_cycle(VtBranch *branch, guint i)
{
    return cycle_at(branch->chart, coordinates_of(branch, i));
}

VtCycle *vt_branch_cycle_at(VtBranch *branch, guint i, double at)
{
    VtChart *chart = branch->chart;
    guint m = chart->size;
    double from = vt_branch_point(branch, i)->at, to = vt_branch_point(branch, i + 1)->at;
    g_autofree double *place = g_new0(double, 2 * m);
    g_auto(VtArc) arc;
    vt_arc_init(&arc, m, vt_chart_equations, chart);
    interpolate(m, coordinates_of(branch, i), coordinates_of(branch, i + 1), to != from ? (at - from) / (to - from) : 0,
                place);
    place[2 * m - 1] = 1;
    /* On a bifurcation itself the equations are singular, and the point that was located is the answer. */
    if (!vt_arc_correct(&arc, place, place + m)) {
        guint nearest = fabs(at - from) < fabs(at - to) ? i : i + 1;
        if (fabs(vt_branch_point(branch, nearest)->at - at) > PAST_KINK * (chart->plane.x.to - chart->plane.x.from))
            return NULL;
        memcpy(place, coordinates_of(branch, nearest), m * sizeof *place);
    }
    return cycle_at(chart, place);
}
