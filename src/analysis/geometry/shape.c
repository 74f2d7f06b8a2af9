#include "analysis/geometry/shape.h"

#include "engine/machine.h"

#include <gsl/gsl_roots.h>
#include <math.h>

enum { SAMPLES = 400 };

typedef struct {
    VtMachine machine;
    double level;
} Map;

static double value_at(double x, void *data)
{
    Map *map = data;
    map->machine.state[0] = x;
    vt_machine_run(&map->machine);
    return map->machine.state[0] - map->level;
}

static double slope_at(double x, void *data)
{
    value_at(x, data);
    return vt_machine_output(&((Map *)data)->machine, 0);
}

static double find_zero(gsl_function function, double low, double high)
{
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int status = gsl_root_fsolver_set(solver, &function, low, high);
    for (guint i = 0; i < 100 && !status && gsl_root_test_interval(solver->x_lower, solver->x_upper, 0, 1e-14); i++)
        status = gsl_root_fsolver_iterate(solver);
    double root = status ? NAN : gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return root;
}

static VtPoint find_peak(Map *map, double low, double high)
{
    VtPoint peak = {NAN, NAN};
    double step = (high - low) / SAMPLES;
    for (guint i = 0; i < SAMPLES; i++) {
        double x = low + i * step;
        if (slope_at(x, map) > 0 && slope_at(x + step, map) <= 0) {
            x = find_zero((gsl_function){slope_at, map}, x, x + step);
            if (!(value_at(x, map) <= peak.y))
                peak = (VtPoint){x, value_at(x, map)};
        }
    }
    return peak;
}

static double find_asymptote(Map *map, double scale)
{
    double far = value_at(1e9 * scale, map), farther = value_at(1e13 * scale, map);
    if (!(fabs(far - farther) < 1e-6 * scale))
        return NAN;
    return fabs(farther) < 1e-9 * scale ? 0 : farther;
}

/* Past the peak c, the map falls back to c at some μ. If the peak's height is below μ, [c, μ] is a trap; otherwise the
 * orbit stays between the peak's height and its image. */
static void propose_trap(Map *map, double low, VtMapShape *shape)
{
    VtPoint peak = shape->peak;
    shape->trap_low = low;
    shape->trap_high = isnan(peak.x) ? shape->asymptote : peak.x;
    if (!(peak.y > peak.x))
        return;
    shape->trap_low = value_at(peak.y, map);
    shape->trap_high = peak.y;
    if (shape->trap_low < peak.x)
        return;
    double beyond = peak.y;
    for (guint i = 0; i < 20 && value_at(beyond, map) >= peak.x; i++)
        beyond += beyond - peak.x;
    map->level = peak.x;
    double back = find_zero((gsl_function){value_at, map}, peak.y, beyond);
    map->level = 0;
    if (!isnan(back)) {
        shape->trap_low = peak.x;
        shape->trap_high = back;
    }
}

VtMapShape vt_map_shape(const VtSystem *system, const double *values, double low, double high)
{
    Map map = {.level = 0};
    vt_machine_init(&map.machine, system->tangent, values);
    VtMapShape shape = {.peak = find_peak(&map, low, high), .asymptote = find_asymptote(&map, high - low)};
    propose_trap(&map, low, &shape);

    double width = shape.trap_high - shape.trap_low, slack = 1e-9 * width;
    gboolean traps = width > 0;
    for (guint i = 0; traps && i <= 4 * SAMPLES; i++) {
        double image = value_at(shape.trap_low + width * i / (4 * SAMPLES), &map);
        traps = image >= shape.trap_low - slack && image <= shape.trap_high + slack;
        shape.steepest = fmax(shape.steepest, fabs(vt_machine_output(&map.machine, 0)));
    }
    if (!traps)
        shape.trap_low = shape.trap_high = shape.steepest = NAN;
    vt_machine_clear(&map.machine);
    return shape;
}
