#include "analysis/long-run/trend.h"

#include "analysis/matrices/matrix.h"
#include "base/number.h"
#include "engine/stepper.h"

#include <math.h>

/* The last TAIL terms of each stage are kept. The first stage is that long, and each is as long as all before it. */
enum { TAIL = 64, LONGEST_PERIOD = TAIL / 2, MOST_STAGES = 26, STAGES_JUDGED = 5 };
/* What a difference may keep from one stage to the next: at most if it is to die away, at least if it is to add up. */
static const double SHRINKING = 0.9, PERSISTING = 0.998;
/* Relative errors: that of a limit which is given, of a return which suggests a period, and of equal terms. */
static const double GOOD_LIMIT = 1e-3, RETURN = 1e-2, EQUAL = 1e-13;

typedef struct {
    guint n, stages;
    double *tails;        /* stages × TAIL × n */
    double *lows, *highs; /* stages × n */
} Record;

static void take_ending(const VtStepper *stepper, VtAttractor *attractor)
{
    attractor->ending = stepper->ending;
    attractor->fate = stepper->ending.kind == VT_ENDING_OVERFLOW ? VT_FATE_UNBOUNDED : VT_FATE_OUT_OF_DOMAIN;
}

gboolean vt_trend_find_ending(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor)
{
    g_auto(VtStepper) stepper;
    vt_stepper_init(&stepper, system, values);
    for (guint row = 0; row < steps + system->model->n_start_rows; row++) {
        if (!vt_stepper_next(&stepper)) {
            take_ending(&stepper, attractor);
            return TRUE;
        }
    }
    return FALSE;
}

static guint end_of(guint stage)
{
    return (guint)TAIL << stage;
}

/* The last term of a stage whose row is `phase` modulo `period`. */
static double term(const Record *record, guint stage, guint slot, guint period, guint phase)
{
    guint ago = (end_of(stage) - 1 - phase) % period;
    return record->tails[((stage + 1) * TAIL - 1 - ago) * record->n + slot];
}

static double span(const Record *record, guint stage, guint slot)
{
    return record->highs[stage * record->n + slot] - record->lows[stage * record->n + slot];
}

static double peak(const Record *record, guint stage, guint slot)
{
    return fmax(record->highs[stage * record->n + slot], -record->lows[stage * record->n + slot]);
}

static gboolean grows(const Record *record, guint slot)
{
    for (guint stage = record->stages - 3; stage < record->stages; stage++) {
        double rise = peak(record, stage, slot) - peak(record, stage - 1, slot);
        if (!(rise > GOOD_LIMIT * peak(record, stage, slot) &&
              rise > PERSISTING * (peak(record, stage - 1, slot) - peak(record, stage - 2, slot))))
            return FALSE;
    }
    return TRUE;
}

static gboolean narrows(const Record *record, guint slot)
{
    guint last = record->stages - 1;
    return span(record, last, slot) <= EQUAL * peak(record, last, slot) ||
           (span(record, last, slot) < SHRINKING * span(record, last - 1, slot) &&
            span(record, last - 1, slot) < SHRINKING * span(record, last - 2, slot));
}

/* The least lag after which the last terms come back, or 0. */
static guint find_period(const Record *record)
{
    guint last = record->stages - 1, n = record->n;
    const double *tail = record->tails + last * TAIL * n;
    for (guint lag = 1; lag <= LONGEST_PERIOD; lag++) {
        gboolean returns = TRUE;
        for (guint i = lag * n; returns && i < TAIL * n; i++)
            returns = narrows(record, i % n) ||
                      (lag > 1 && fabs(tail[i] - tail[i - lag * n]) < RETURN * span(record, last, i % n));
        if (returns)
            return lag;
    }
    return 0;
}

/* Aitken's method, repeated for as long as it helps. Errors that go as a power of n are geometric from stage to stage.
 */
static double extrapolate(double *terms, guint count, double *error)
{
    double limit = terms[count - 1];
    *error = fabs(limit - terms[count - 2]) <= EQUAL * fabs(limit) ? EQUAL * fabs(limit) : INFINITY;
    for (; count >= 4; count -= 2) {
        for (guint i = 0; i + 2 < count; i++) {
            double before = terms[i + 1] - terms[i], after = terms[i + 2] - terms[i + 1];
            terms[i] = fabs(after) < SHRINKING * fabs(before) ? terms[i + 2] + after * after / (before - after) : NAN;
        }
        double change = fabs(terms[count - 3] - terms[count - 4]) + EQUAL * fabs(terms[count - 3]);
        if (!(change < *error))
            break;
        limit = terms[count - 3];
        *error = change;
    }
    return limit;
}

static double find_limit(const Record *record, guint slot, guint period, guint phase)
{
    guint last = record->stages - 1;
    double terms[MOST_STAGES], error, width = span(record, last, slot), reach = 0;
    for (guint stage = 0; stage <= last; stage++) {
        terms[stage] = term(record, stage, slot, period, phase);
        reach = fmax(reach, peak(record, stage, slot));
    }
    double limit = extrapolate(terms, last + 1, &error);
    if (error <= GOOD_LIMIT * width || error <= EQUAL * fabs(limit))
        return vt_number_shorten(limit, error + EQUAL * width);
    /* Terms that close in erratically, or faster than any power, stay within their latest range. */
    if (narrows(record, slot) && width < RETURN * reach)
        return vt_number_shorten(record->lows[last * record->n + slot] + width / 2, width);
    return error < GOOD_LIMIT * reach ? vt_number_shorten(limit, error) : NAN;
}

static VtCycle *make_limit(const Record *record, guint period)
{
    guint n = record->n;
    VtCycle *cycle = g_new(VtCycle, 1);
    *cycle = (VtCycle){.size = n,
                       .period = period,
                       .points = g_new(double, (period + 1) * n),
                       .jacobian = g_new(double, n *n),
                       .eigenvalues = g_new(VtComplex, n),
                       .spectrum = {.stability = VT_STABLE, .leading = {NAN, 0}, .radius = NAN},
                       .trace = NAN,
                       .determinant = NAN};
    for (guint i = 0; i < (period + 1) * n; i++)
        cycle->points[i] = find_limit(record, i % n, period, i / n % period);
    for (guint i = 0; i < n * n; i++) {
        cycle->jacobian[i] = NAN;
        cycle->eigenvalues[i % n] = (VtComplex){NAN, NAN};
    }
    return cycle;
}

static void judge(const Record *record, const VtSystem *system, const double *values, VtAttractor *attractor)
{
    for (guint i = 0; i < record->n; i++) {
        if (grows(record, i)) {
            attractor->fate = VT_FATE_UNBOUNDED;
            g_clear_pointer(&attractor->lyapunov, g_free);
            return;
        }
    }
    guint period = find_period(record);
    g_autoptr(VtCycle) limit = period ? make_limit(record, period) : NULL;
    if (!limit || !vt_all_finite(limit->points, period * record->n))
        return;
    if (!system->tangent) {
        vt_attractor_settle(attractor, g_steal_pointer(&limit));
    } else if (period == 1 && vt_state_support(system->model, limit->points) == 0) {
        g_autoptr(VtCycle) there = vt_cycle_new(system, values, limit->points, 1);
        attractor->fades = !vt_all_finite(vt_cycle_point(there, 1), record->n);
        attractor->fate = attractor->fades ? VT_FATE_OUT_OF_DOMAIN : attractor->fate;
    }
}

void vt_trend_find(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor,
                   VtProgress *progress)
{
    guint n = system->size, stages = STAGES_JUDGED;
    while (end_of(stages - 1) < steps && stages < MOST_STAGES)
        stages++;
    g_autofree double *space = g_new0(double, stages *n *(TAIL + 2));
    Record record = {
        .n = n, .stages = stages, .lows = space, .highs = space + stages * n, .tails = space + 2 * stages * n};
    g_auto(VtStepper) stepper;
    vt_stepper_init(&stepper, system, values);
    for (guint stage = 0, row = 0; stage < stages; stage++) {
        for (guint first = row; row < end_of(stage); row++) {
            if (row % TAIL == 0 && vt_progress_is_cancelled(progress))
                return;
            if (!vt_stepper_next(&stepper)) {
                take_ending(&stepper, attractor);
                return;
            }
            for (guint i = 0, at = stage * n; i < n; i++, at++) {
                double value = record.tails[(stage * TAIL + row % TAIL) * n + i] = stepper.state[i];
                record.lows[at] = row == first ? value : MIN(record.lows[at], value);
                record.highs[at] = row == first ? value : MAX(record.highs[at], value);
            }
        }
    }
    judge(&record, system, values, attractor);
}

void vt_trend_find_heading(const VtSystem *system, const double *values, guint steps, VtAttractor *attractor)
{
    /* A swing is a change of sign, or a fall to this much of the last peak. It takes a few, and a late one. */
    const double fallen = 0.5;
    enum { FEW = 3 };
    typedef struct {
        double last, peak;
        guint swings, latest;
        gboolean low;
    } Course;
    guint n = system->model->n_variables, rows = 0, largest = 0;
    g_autofree Course *courses = g_new0(Course, n);
    g_auto(VtStepper) stepper;
    vt_stepper_init(&stepper, system, values);
    for (; rows < steps && vt_stepper_next(&stepper); rows++) {
        for (guint i = 0; i < n; i++) {
            Course *course = &courses[i];
            double value = stepper.state[i];
            gboolean low = fabs(value) < fallen * course->peak;
            if ((low && !course->low) || value * course->last < 0) {
                course->swings++;
                course->latest = rows;
            }
            course->low = low;
            course->last = value;
            course->peak = fmax(course->peak, fabs(value));
        }
    }
    for (guint i = 1; i < n; i++)
        largest = courses[i].peak > courses[largest].peak ? i : largest;
    const Course *course = &courses[largest];
    attractor->runaway = largest;
    attractor->heading = attractor->crashes || (course->swings >= FEW && course->latest >= rows - 1 - rows / 4)
                             ? VT_HEADING_SWINGING
                         : course->last < 0 ? VT_HEADING_DOWN
                                            : VT_HEADING_UP;
}

double vt_trend_creep(const VtSystem *system, const double *values, guint steps, double *last)
{
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    vt_system_first_state(system, values, machine.state);
    double heading = 0;
    for (guint step = 0; step < steps; step++) {
        *last = machine.state[0];
        vt_machine_run(&machine);
        double change = machine.state[0] - *last;
        if (step > steps / 2 && !(change * heading > 0))
            return 0;
        heading = copysign(1, change);
    }
    return heading;
}
