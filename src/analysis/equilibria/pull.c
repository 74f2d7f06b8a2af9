#include "analysis/equilibria/pull.h"

#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/series.h"

#include <math.h>

enum { ORDER = VT_SERIES_TERMS - 1, KINK_TURNS = 128, MOST_KINK_AXES = 4 };
/* In units of the coordinate's size: a term that is only rounding, and the distance at which terms are compared. */
static const double NO_TERM = 1e-10, NEARBY = 1e-4;
/* A change that is larger than this is a jump, or another slope. */
static const double DISTINCT = 1e-6;
/* A slope is looked at for rounding only if it is this small. */
static const double SUSPECT_SLOPE = 1e-11;
/* How well the turns at a kink measure a rate. */
static const double RATE_ERROR = 1e-3;

typedef struct {
    VtCycle *cycle;
    const VtModel *model;
    const double *values;
    VtExpander *map;
    VtSeries *series;
} Judge;

static double size_of(const Judge *judge, guint slot)
{
    double size = fabs(judge->cycle->points[slot]);
    return size > 0 ? size : vt_natural_scale(judge->model, judge->values, slot);
}

static void go_round(const Judge *judge, const double *direction, guint order, guint turns)
{
    const VtCycle *cycle = judge->cycle;
    vt_series_along(cycle->size, cycle->points, direction, judge->series);
    for (guint step = 0; step < turns * cycle->period; step++) {
        /* Bounds that are carried along grow far faster than errors do. */
        for (guint i = 0; i < cycle->size; i++)
            judge->series[i].noise = 4.0 * cycle->period * DBL_EPSILON * fabs(judge->series[i].terms[0]);
        vt_expander_run(judge->map, order, judge->series, judge->series);
    }
}

static gboolean has_jumped(const Judge *judge)
{
    for (guint i = 0; i < judge->cycle->size; i++)
        if (fabs(judge->series[i].terms[0] - judge->cycle->points[i]) > DISTINCT * size_of(judge, i))
            return TRUE;
    return FALSE;
}

static void drop_noisy_slopes(const Judge *judge)
{
    VtCycle *cycle = judge->cycle;
    guint n = cycle->size;
    gboolean suspect = FALSE;
    for (guint i = 0; i < n * n; i++)
        suspect |= cycle->jacobian[i] != 0 && fabs(cycle->jacobian[i]) < SUSPECT_SLOPE;
    if (!suspect || cycle->period > 1)
        return;
    g_autoptr(VtExpander) jacobian = vt_expander_new(judge->model, judge->values, judge->model->jacobian, n * n);
    g_autofree VtSeries *slopes = g_new(VtSeries, n * n);
    vt_series_along(n, cycle->points, NULL, judge->series);
    vt_expander_run(jacobian, 0, judge->series, slopes);
    for (guint i = 0; i < n * n; i++)
        if (fabs(cycle->jacobian[i]) <= fmin(slopes[i].noise, SUSPECT_SLOPE))
            cycle->jacobian[i] = 0;
    cycle->determinant = vt_matrix_determinant(n, cycle->jacobian, 0);
    vt_cycle_measure(cycle);
}

/* What a small gap on one side of a point of a line does. */
typedef struct {
    gboolean exists, crosses;
    double slope; /* infinite at a jump */
} Side;

/* The term, from `first` on, that weighs most near the point; 0 if there is none. */
static double dominant_term(const Judge *judge, guint first)
{
    double term = 0;
    for (guint k = first; k <= ORDER; k++) {
        double weight = judge->series->terms[k] / size_of(judge, 0);
        if (fabs(weight) > NO_TERM && fabs(weight * pow(NEARBY, k)) > fabs(term))
            term = weight * pow(NEARBY, k);
    }
    return term;
}

static Side look_at_side(const Judge *judge, double sign)
{
    if (sign < 0 && judge->cycle->points[0] == 0 && vt_model_slot_is_population(judge->model, 0))
        return (Side){.slope = NAN};
    double step = sign * size_of(judge, 0);
    go_round(judge, &step, ORDER, 1);
    double slope = has_jumped(judge) ? INFINITY : judge->series->terms[1] / step;
    return (Side){
        .exists = !isnan(slope), .crosses = isfinite(slope) && dominant_term(judge, 1) * sign < 0, .slope = slope};
}

/* Whether a gap that comes back to its side after `turns` has shrunk (−1) or grown (1). `rate` is its factor a turn. */
static int trend_of_side(const Judge *judge, double sign, double rate, guint turns)
{
    if (fabs(rate - 1) > VT_MARGINAL)
        return rate < 1 ? -1 : 1;
    double step = sign * size_of(judge, 0);
    go_round(judge, &step, ORDER, turns);
    double term = dominant_term(judge, 2) * sign;
    return (term > 0) - (term < 0);
}

static VtPull pull_of(const int trends[2])
{
    if (trends[0] == trends[1] || !trends[0] || !trends[1]) {
        int trend = MAX(trends[0], trends[1]);
        return trend < 0 ? VT_PULL_ATTRACTS : trend > 0 ? VT_PULL_REPELS : VT_PULL_NEUTRAL;
    }
    return trends[0] < 0 ? VT_PULL_FROM_BELOW : VT_PULL_FROM_ABOVE;
}

static void judge_line(const Judge *judge)
{
    VtCycle *cycle = judge->cycle;
    const Side sides[2] = {look_at_side(judge, -1), look_at_side(judge, 1)};
    if (!sides[0].exists && !sides[1].exists)
        return;
    gboolean both = sides[0].exists && sides[1].exists, alternates = both && sides[0].crosses && sides[1].crosses;
    int trends[2];
    double slope = 0;
    for (guint i = 0; i < 2; i++) {
        /* A gap that crosses over and stays there shares the fate of the other side. */
        guint last = !sides[i].exists || (both && sides[i].crosses && !alternates) ? 1 - i : i;
        double own = alternates ? -sqrt(sides[0].slope * sides[1].slope) : sides[last].slope;
        trends[i] = trend_of_side(judge, last ? 1 : -1, fabs(own), alternates ? 2 : 1);
        slope = fabs(own) > fabs(slope) && (isfinite(own) || !both) ? own : slope;
        cycle->sides[i] = sides[i].slope;
    }
    cycle->kink = both && !(fabs(sides[0].slope - sides[1].slope) <= DISTINCT * fabs(slope));
    if (cycle->kink || (!both && isfinite(slope) && fabs(slope - cycle->jacobian[0]) > DISTINCT)) {
        cycle->jacobian[0] = cycle->determinant = slope;
        vt_cycle_measure(cycle);
    }
    if (cycle->kink || cycle->spectrum.stability == VT_STABILITY_MARGINAL)
        cycle->pull = pull_of(trends);
    if (cycle->kink && cycle->pull != VT_PULL_ATTRACTS && cycle->spectrum.stability == VT_STABLE)
        cycle->spectrum.stability = VT_UNSTABLE;
}

/* The factor, each turn, of a small gap that begins along `gap`. Notes whether it ever leaves the Jacobian's way. */
static double follow_gap(const Judge *judge, double *gap, gboolean *bends)
{
    const VtCycle *cycle = judge->cycle;
    guint n = cycle->size;
    double growth = 0;
    for (guint turn = 0; turn < KINK_TURNS; turn++) {
        double length = 0, departure = 0;
        go_round(judge, gap, 1, 1);
        for (guint i = 0; i < n; i++) {
            double linear = 0;
            for (guint j = 0; j < n; j++)
                linear += gap[j] != 0 ? cycle->jacobian[i * n + j] * gap[j] : 0;
            departure += fabs(judge->series[i].terms[1] - linear) / size_of(judge, i);
            length += fabs(judge->series[i].terms[1]) / size_of(judge, i);
        }
        *bends |= departure > DISTINCT || has_jumped(judge);
        if (has_jumped(judge) || !(length > 0))
            return has_jumped(judge) ? INFINITY : 0;
        for (guint i = 0; i < n; i++)
            gap[i] = judge->series[i].terms[1] / length;
        growth += turn >= KINK_TURNS / 2 ? log(length) : 0;
    }
    return exp(2 * growth / KINK_TURNS);
}

/* Near a kink the map is linear by sectors, so gaps are followed from each of the first few orthants. */
static void judge_kink(const Judge *judge)
{
    VtCycle *cycle = judge->cycle;
    guint n = cycle->size;
    g_autofree double *gap = g_new(double, n);
    double rate = 0;
    gboolean bends = FALSE;
    for (guint orthant = 0; orthant < 1U << MIN(n, MOST_KINK_AXES); orthant++) {
        for (guint i = 0; i < n; i++) {
            gboolean bounded = cycle->points[i] == 0 && vt_model_slot_is_population(judge->model, i);
            gap[i] = (orthant >> i % MOST_KINK_AXES & 1 && !bounded ? -1 : 1) * size_of(judge, i) / (n + 0.37 * i);
        }
        rate = fmax(rate, follow_gap(judge, gap, &bends));
    }
    if (!bends)
        return;
    cycle->kink = TRUE;
    cycle->pull = rate < 1 - RATE_ERROR ? VT_PULL_ATTRACTS : rate > 1 + RATE_ERROR ? VT_PULL_REPELS : VT_PULL_UNSAID;
    cycle->spectrum.radius = isfinite(rate) ? rate : cycle->spectrum.radius;
    cycle->spectrum.stability = cycle->pull == VT_PULL_ATTRACTS ? VT_STABLE
                                : cycle->pull == VT_PULL_REPELS ? VT_UNSTABLE
                                                                : VT_STABILITY_MARGINAL;
    if (cycle->spectrum.stability != VT_UNSTABLE && cycle->spectrum.type == VT_TYPE_SADDLE)
        cycle->spectrum.type = VT_TYPE_NODE;
}

void vt_cycle_judge(VtCycle *cycle, const VtSystem *system, const double *values)
{
    guint n = cycle->size;
    g_autofree VtSeries *series = g_new(VtSeries, n);
    Judge judge = {.cycle = cycle, .model = system->model, .values = values, .series = series};
    drop_noisy_slopes(&judge);
    gboolean marginal = n == 1 && cycle->spectrum.stability == VT_STABILITY_MARGINAL, on_edge = FALSE;
    if (!marginal && !system->piecewise)
        return;
    g_autoptr(VtExpander) map = judge.map = vt_expander_new(system->model, values, system->model->next, n);
    go_round(&judge, NULL, 0, 1);
    for (guint i = 0; i < n; i++)
        on_edge |= series[i].on_edge;
    if (n == 1 && (marginal || on_edge))
        judge_line(&judge);
    else if (on_edge)
        judge_kink(&judge);
}
