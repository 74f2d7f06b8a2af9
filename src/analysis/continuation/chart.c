#include "analysis/continuation/chart.h"

#include "analysis/matrices/matrix.h"

#include <math.h>

/* The slope along a slider only aims the steps, so a difference will do. This is its relative step. */
static const double SHIFT = 2e-8;

static void set_point(VtChart *chart, VtPoint point, double shift)
{
    const VtPlane *plane = &chart->plane;
    if (plane->y.slider >= 0)
        chart->values[plane->y.slider] = point.y;
    chart->values[plane->x.slider] = point.x + shift;
    vt_machine_set_values(&chart->shifted, chart->values);
    chart->values[plane->x.slider] = point.x;
    vt_machine_set_values(&chart->machine, chart->values);
}

static double shift_at(const VtChart *chart, double x)
{
    const VtAxis *axis = &chart->plane.x;
    return copysign(SHIFT * fmax(fabs(x), fabs(axis->to - axis->from)), axis->from / 2 + axis->to / 2 - x);
}

static gboolean is_logarithmic(const VtChart *chart, guint slot)
{
    return vt_model_slot_is_population(chart->plane.system->model, slot);
}

VtChart *vt_chart_new(const VtPlane *plane, guint period, const double *state, VtPoint point, const double *typical)
{
    const VtSystem *system = plane->system;
    guint n = system->size;
    VtChart *chart = g_new(VtChart, 1);
    *chart = (VtChart){.plane = *plane,
                       .period = period,
                       .slots = g_new(guint, n),
                       .typical = vt_doubles_copy(typical, n),
                       .values = vt_doubles_copy(plane->values, system->model->n_sliders),
                       .space = g_new0(double, 3 * n * (n + 1))};
    vt_machine_init(&chart->machine, system->tangent, plane->values);
    vt_machine_init(&chart->shifted, system->map, plane->values);
    set_point(chart, point, shift_at(chart, point.x));
    for (guint i = 0; i < n; i++)
        chart->shifted.state[i] = state[i] * (1 + SHIFT * (i + 1));
    for (guint turn = 0; turn < period; turn++)
        vt_machine_run(&chart->shifted);
    for (guint i = 0; i < n; i++)
        if (state[i] != 0 || (chart->shifted.state[i] != 0 && !is_logarithmic(chart, i)))
            chart->slots[chart->n_free++] = i;
    chart->size = chart->n_free + 1 + (plane->y.slider >= 0);
    return chart;
}

void vt_chart_free(VtChart *chart)
{
    vt_machine_clear(&chart->machine);
    vt_machine_clear(&chart->shifted);
    g_free(chart->slots);
    g_free(chart->typical);
    g_free(chart->values);
    g_free(chart->space);
    g_free(chart);
}

gboolean vt_chart_place(const VtChart *chart, const double *state, VtPoint point, double *at)
{
    for (guint i = 0, k = 0; i < chart->plane.system->size; i++) {
        if (k < chart->n_free && chart->slots[k] == i)
            at[k++] = (is_logarithmic(chart, i) ? log : asinh)(state[i] / chart->typical[i]);
        else if (state[i] != 0)
            return FALSE;
    }
    at[chart->n_free] = VT_CHART_SPAN * vt_axis_fraction(&chart->plane.x, point.x);
    if (chart->plane.y.slider >= 0)
        at[chart->n_free + 1] = VT_CHART_SPAN * vt_axis_fraction(&chart->plane.y, point.y);
    return vt_all_finite(at, chart->size);
}

VtPoint vt_chart_read(const VtChart *chart, const double *at, double *state)
{
    if (state)
        memset(state, 0, chart->plane.system->size * sizeof *state);
    for (guint k = 0; state && k < chart->n_free; k++) {
        guint i = chart->slots[k];
        state[i] = chart->typical[i] * (is_logarithmic(chart, i) ? exp : sinh)(at[k]);
    }
    return (VtPoint){vt_axis_at(&chart->plane.x, at[chart->n_free] / VT_CHART_SPAN),
                     chart->plane.y.slider < 0 ? 0
                                               : vt_axis_at(&chart->plane.y, at[chart->n_free + 1] / VT_CHART_SPAN)};
}

double vt_chart_stretch(const VtChart *chart, guint coordinate, double value)
{
    guint slot = chart->slots[coordinate];
    return is_logarithmic(chart, slot) ? value : hypot(value, chart->typical[slot]);
}

VtCycle *vt_chart_cycle(VtChart *chart, const double *at)
{
    set_point(chart, vt_chart_read(chart, at, chart->space), 0);
    return vt_cycle_new(chart->plane.system, chart->values, chart->space, chart->period);
}

/* Carries the slopes along the state and the slider, n + 1 to a row, through one generation. */
static void advance(VtChart *chart, double shift, gboolean first, double *slopes, double *next)
{
    guint n = chart->plane.system->size;
    VtMachine *machine = &chart->machine;
    gboolean *absent = g_newa(gboolean, n);
    for (guint i = 0; i < n; i++)
        absent[i] = machine->state[i] == 0;
    vt_machine_set_state(&chart->shifted, machine->state);
    vt_machine_run(&chart->shifted);
    vt_machine_run(machine);
    for (guint i = 0; i < n; i++) {
        double *row = memset(next + i * (n + 1), 0, (n + 1) * sizeof *next);
        row[n] = (chart->shifted.state[i] - machine->state[i]) / shift;
        for (guint j = 0; j < n; j++) {
            double slope = vt_machine_output(machine, i * n + j);
            slope = absent[j] && !isfinite(slope) ? 0 : slope;
            row[j] += first ? slope : 0;
            for (guint k = 0; !first && slope != 0 && k <= n; k++)
                row[k] += slope * slopes[j * (n + 1) + k];
        }
    }
    memcpy(slopes, next, n * (n + 1) * sizeof *slopes);
}

gboolean vt_chart_equations(gpointer data, const double *at, double *residuals, double *derivatives)
{
    VtChart *chart = data;
    guint n = chart->plane.system->size, k = 0;
    double *state = chart->space, *slopes = state + n;
    VtPoint point = vt_chart_read(chart, at, state);
    double shift = shift_at(chart, point.x), unit = (chart->plane.x.to - chart->plane.x.from) / VT_CHART_SPAN;
    set_point(chart, point, shift);
    vt_machine_set_state(&chart->machine, state);
    for (guint turn = 0; turn < chart->period; turn++)
        advance(chart, shift, turn == 0, slopes, slopes + n * (n + 1));

    for (guint i = 0; i < n; i++) {
        double image = chart->machine.state[i], *row = derivatives + k * chart->size;
        if (k == chart->n_free || chart->slots[k] != i) {
            if (image != 0)
                return FALSE;
            continue;
        }
        gboolean logarithmic = is_logarithmic(chart, i);
        double size = vt_chart_stretch(chart, k, logarithmic ? image : state[i]);
        residuals[k] = logarithmic ? log(image / state[i]) : (image - state[i]) / size;
        for (guint l = 0; l < chart->n_free; l++) {
            guint j = chart->slots[l];
            row[l] = slopes[i * (n + 1) + j] * vt_chart_stretch(chart, l, state[j]) / size - (l == k);
        }
        row[chart->n_free] = slopes[i * (n + 1) + n] * unit / size;
        if (!isfinite(residuals[k++]) || !vt_all_finite(row, chart->n_free + 1))
            return FALSE;
    }
    return TRUE;
}
