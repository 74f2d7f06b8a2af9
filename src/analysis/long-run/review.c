#include "analysis/long-run/review.h"

#include "analysis/equilibria/pull.h"
#include "analysis/long-run/lyapunov.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"
#include "engine/precise.h"

#include <math.h>

enum { SCREEN_STEPS = 48, SCREEN_LAGS = 8, LARGEST_MODEL = 8 };
/* A map with whole slopes brings every fraction back, but may take long. */
enum { STEPS = 192, WHOLE_STEPS = 1024, SPARE_BITS = 96, MOST_BITS = 16384 };
/* Fractions of a coordinate's reach: a return in doubles, one in many digits, and orbits that have parted. */
static const double NEAR_RETURN = 1e-7, RETURN = 1e-15, PARTED = 1e-3;
/* The least logarithm of a stretching that is chaos. */
static const double CHAOTIC_GROWTH = 20;

typedef struct {
    guint n, rows;
    double *states, *reach;
} Terms;

static void add_row(Terms *terms, const double *state)
{
    for (guint i = 0; i < terms->n; i++)
        terms->reach[i] = fmax(terms->reach[i], fabs(state[i]));
    memcpy(terms->states + terms->rows++ * terms->n, state, terms->n * sizeof *state);
}

static gboolean are_near(const Terms *terms, const double *a, const double *b, double tolerance)
{
    for (guint i = 0; i < terms->n; i++)
        if (!(fabs(a[i] - b[i]) <= tolerance * terms->reach[i]))
            return FALSE;
    return TRUE;
}

static gboolean returns(const Terms *terms, guint row, guint lag, double tolerance)
{
    return are_near(terms, terms->states + row * terms->n, terms->states + (row - lag) * terms->n, tolerance);
}

static gboolean has_whole_slopes(const VtSystem *system, const double *values)
{
    if (!system->piecewise)
        return FALSE;
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->tangent, values);
    vt_system_first_state(system, values, machine.state);
    for (guint step = 0; step < SCREEN_STEPS; step++) {
        vt_machine_run(&machine);
        for (guint i = 0; i < system->size * system->size; i++)
            if (vt_machine_output(&machine, i) != round(vt_machine_output(&machine, i)))
                return FALSE;
    }
    return TRUE;
}

static gboolean passes_unstable_cycle(const VtSystem *system, const double *values)
{
    double states[SCREEN_STEPS * LARGEST_MODEL], reach[LARGEST_MODEL] = {0};
    Terms terms = {.n = system->size, .states = states, .reach = reach};
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    vt_system_first_state(system, values, machine.state);
    for (guint row = 0; row < SCREEN_STEPS && vt_all_finite(machine.state, terms.n); row++) {
        add_row(&terms, machine.state);
        for (guint lag = 1; lag <= MIN(row, SCREEN_LAGS); lag++) {
            g_autoptr(VtCycle) cycle =
                returns(&terms, row, lag, NEAR_RETURN) ? vt_cycle_new(system, values, machine.state, lag) : NULL;
            if (cycle)
                return !vt_cycle_can_hold(cycle->spectrum.radius);
        }
        vt_machine_run(&machine);
    }
    return FALSE;
}

gboolean vt_review_is_needed(const VtSystem *system, const double *values, VtFate fate)
{
    return system->size <= LARGEST_MODEL &&
           ((fate == VT_FATE_CHAOS && has_whole_slopes(system, values)) || passes_unstable_cycle(system, values));
}

/* The binary digits that one step can lose, from the steepest slope that the doubles meet. */
static double bits_lost(const VtSystem *system, const double *values)
{
    guint n = system->size;
    double most = 2;
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->tangent, values);
    vt_system_first_state(system, values, machine.state);
    for (guint step = 0; step < SCREEN_STEPS / 2; step++) {
        double jacobian[LARGEST_MODEL * LARGEST_MODEL];
        VtComplex eigenvalues[LARGEST_MODEL];
        vt_machine_run(&machine);
        vt_machine_read_outputs(&machine, jacobian);
        double radius = vt_spectrum_of(n, jacobian, eigenvalues).radius;
        most = isfinite(radius) ? fmax(most, radius) : most;
    }
    return log2(most) + 1;
}

/* Fills `terms` with the true orbit, and tells whether the doubles part from it. Half the digits are taken as noise. */
static gboolean walk(const VtSystem *system, const double *values, guint steps, Terms *terms, VtEnding *ending)
{
    guint bits = (guint)fmin(2 * (steps * bits_lost(system, values) + SPARE_BITS), MOST_BITS);
    g_autoptr(VtPrecise) precise = vt_precise_new(system->model, values, NULL, bits);
    vt_precise_set_noise(precise, bits / 2);
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    vt_system_first_state(system, values, machine.state);
    gboolean parted = FALSE;
    for (guint row = 1; terms->rows < steps && vt_precise_next(precise); row++) {
        double state[LARGEST_MODEL];
        for (guint i = 0; i < terms->n; i++)
            state[i] = mpfr_get_d(vt_precise_value(precise, i), MPFR_RNDN);
        if (row < system->model->n_start_rows)
            continue;
        if (!vt_all_finite(state, terms->n))
            return FALSE;
        add_row(terms, state);
        parted |= !are_near(terms, state, machine.state, PARTED);
        vt_machine_run(&machine);
    }
    *ending = *vt_precise_ending(precise);
    return parted || ending->kind;
}

/* The period with which the second half of the terms repeats, or 0. */
static guint find_period(const Terms *terms)
{
    for (guint lag = 1; lag <= terms->rows / 3; lag++) {
        guint row = terms->rows - 1;
        while (row >= terms->rows / 2 && returns(terms, row, lag, RETURN))
            row--;
        if (row < terms->rows / 2)
            return lag;
    }
    return 0;
}

/* Doubles cannot follow this cycle, so its Jacobian is put together from the true points. */
static VtCycle *make_cycle(const VtSystem *system, const double *values, Terms *terms, guint period)
{
    guint n = terms->n;
    double *points = terms->states + (terms->rows - period - 1) * n;
    for (guint i = 0; i < (period + 1) * n; i++)
        points[i] *= fabs(points[i]) > RETURN * terms->reach[i % n];
    VtCycle *cycle = vt_cycle_new(system, values, points, 1);
    for (guint i = 1; i < period; i++) {
        double product[LARGEST_MODEL * LARGEST_MODEL];
        g_autoptr(VtCycle) step = vt_cycle_new(system, values, points + i * n, 1);
        vt_matrix_multiply(n, step->jacobian, cycle->jacobian, product);
        memcpy(cycle->jacobian, product, n * n * sizeof *product);
        cycle->determinant *= step->determinant;
    }
    g_free(cycle->points);
    cycle->points = vt_doubles_copy(points, (period + 1) * n);
    cycle->period = period;
    vt_cycle_measure(cycle);
    if (period == 1)
        vt_cycle_judge(cycle, system, values);
    return cycle;
}

static void judge_unsettled(const VtSystem *system, const double *values, const Terms *terms, VtAttractor *attractor)
{
    guint n = terms->n;
    g_auto(VtLyapunov) lyapunov;
    vt_lyapunov_init(&lyapunov, n, n);
    gboolean bounded = FALSE;
    for (guint row = 0; row < terms->rows; row++) {
        g_autoptr(VtCycle) step = vt_cycle_new(system, values, terms->states + row * n, 1);
        vt_lyapunov_step(&lyapunov, step->jacobian);
        bounded |= row < terms->rows / 2 && vt_peak_keeps_pace(2 * fabs(step->points[0]), terms->reach[0]);
    }
    g_clear_pointer(&attractor->cycle, vt_cycle_free);
    g_clear_pointer(&attractor->lyapunov, g_free);
    VtEvidence evidence = {.growth = bounded ? vt_lyapunov_growth(&lyapunov, 0) : 0, .doubt = CHAOTIC_GROWTH};
    attractor->fate = vt_fate_of_unsettled(system, evidence);
    attractor->lyapunov = g_new(double, n);
    for (guint i = 0; i < n; i++)
        attractor->lyapunov[i] = vt_lyapunov_growth(&lyapunov, i) / terms->rows;
}

void vt_review_fate(const VtSystem *system, const double *values, VtAttractor *attractor)
{
    guint n = system->size;
    /* Rounding can also carry an orbit on to a jump that it only tends to, and so close a false cycle. */
    const VtCycle *cycle = attractor->cycle;
    gboolean landed = cycle && (vt_cycle_verdict(cycle) == VT_UNSTABLE || (cycle->kink && cycle->period > 1));
    gboolean whole =
        n <= LARGEST_MODEL && (landed || attractor->fate == VT_FATE_CHAOS) && has_whole_slopes(system, values);
    /* A population that is absent stays so in any number of digits. */
    if (n > LARGEST_MODEL || !(landed ? system->piecewise : whole || passes_unstable_cycle(system, values)))
        return;
    guint steps = whole ? WHOLE_STEPS : STEPS;
    g_autofree double *space = g_new0(double, n *(steps + 1));
    Terms terms = {.n = n, .reach = space, .states = space + n};
    VtEnding ending = {0};
    if (!walk(system, values, steps, &terms, &ending))
        return;
    guint period = ending.kind ? 0 : find_period(&terms);
    if (period) {
        vt_attractor_settle(attractor, make_cycle(system, values, &terms, period));
    } else if (landed && ending.kind) {
        vt_cycle_free(g_steal_pointer(&attractor->cycle));
        g_clear_pointer(&attractor->lyapunov, g_free);
        attractor->fate = ending.kind == VT_ENDING_OVERFLOW ? VT_FATE_UNBOUNDED : VT_FATE_OUT_OF_DOMAIN;
        attractor->ending = ending;
    } else if (landed) {
        judge_unsettled(system, values, &terms, attractor);
    }
    attractor->reviewed = period || landed;
}
