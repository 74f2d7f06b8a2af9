#include "analysis/geometry/manifold.h"

#include "engine/machine.h"

#include <math.h>

enum { DEEPEST = 400, MOST_TRIALS = 3000, CORRECTIONS = 12 };
/* In units of the picture: a step, the whole length, the distance from the saddle, and where the map is linear. */
static const double FINEST = 0.006, LONGEST = 12, FARTHEST = 3, LINEAR = 1e-4;

/* Points are measured from the saddle, in units of the picture. */
typedef struct {
    const VtModel *model;
    VtMachine machine;
    VtPoint origin, span;
    VtPoint stable, unstable; /* unit eigenvectors */
    GArray *curve;
} Tracer;

static double length_of(VtPoint point)
{
    return sqrt(point.x * point.x + point.y * point.y);
}

static VtPoint along(VtPoint from, VtPoint direction, double distance)
{
    return (VtPoint){from.x + distance * direction.x, from.y + distance * direction.y};
}

static double cross(VtPoint a, VtPoint b)
{
    return a.x * b.y - a.y * b.x;
}

static VtPoint state_of(const Tracer *tracer, VtPoint point)
{
    return (VtPoint){tracer->origin.x + point.x * tracer->span.x, tracer->origin.y + point.y * tracer->span.y};
}

static VtPoint image_of(Tracer *tracer, VtPoint point)
{
    VtPoint state = state_of(tracer, point);
    vt_machine_set_state(&tracer->machine, (double[]){state.x, state.y});
    vt_machine_run(&tracer->machine);
    return (VtPoint){(tracer->machine.state[0] - tracer->origin.x) / tracer->span.x,
                     (tracer->machine.state[1] - tracer->origin.y) / tracer->span.y};
}

/* By the Jacobian of the last image. */
static VtPoint carry(const Tracer *tracer, VtPoint vector)
{
    double jacobian[4], aspect = tracer->span.y / tracer->span.x;
    vt_machine_read_outputs(&tracer->machine, jacobian);
    return (VtPoint){jacobian[0] * vector.x + jacobian[1] * aspect * vector.y,
                     jacobian[2] / aspect * vector.x + jacobian[3] * vector.y};
}

/* FALSE once the curve has left the domain, or gone far from the picture. */
static gboolean extend(Tracer *tracer, VtPoint point)
{
    VtPoint state = state_of(tracer, point);
    gboolean inside = length_of(point) < FARTHEST &&
                      (state.x > -1e-9 * tracer->span.x || !vt_model_slot_is_population(tracer->model, 0)) &&
                      (state.y > -1e-9 * tracer->span.y || !vt_model_slot_is_population(tracer->model, 1));
    if (inside)
        g_array_append_val(tracer->curve, state);
    return inside;
}

/* The point at the time t is the image, ⌊t⌋ times over, of a point on the eigenvector. Where the map changes sides, it
 * is applied twice for each unit of time. */
static void trace_unstable(Tracer *tracer, double eigenvalue, int side)
{
    guint turns = eigenvalue < 0 ? 2 : 1;
    double ratio = pow(eigenvalue, turns), time = 0, step = 0.5, length = 0;
    VtPoint last = {0, 0};
    for (guint trials = 0; trials < MOST_TRIALS && step > 1e-9 && time * turns < DEEPEST && length < LONGEST;
         trials++) {
        VtPoint point = along((VtPoint){0, 0}, tracer->unstable, side * LINEAR * pow(ratio, fmod(time + step, 1) - 1));
        for (guint i = 0; i < (guint)(time + step) * turns; i++)
            point = image_of(tracer, point);
        double moved = length_of(along(point, last, -1));
        if (!(moved < FINEST)) {
            step /= 2;
            continue;
        }
        if (!extend(tracer, point))
            return;
        last = point;
        time += step;
        length += moved;
        step *= moved < FINEST / 2 && step < 4 ? 1.6 : 1;
    }
}

/* Moves `point` along `across` until its orbit runs into the saddle. This needs no inverse of the map, which may fold.
 */
static gboolean correct(Tracer *tracer, VtPoint *point, VtPoint across)
{
    for (guint round = 0; round < CORRECTIONS; round++) {
        VtPoint image = *point, vector = across;
        double nearest = INFINITY, shift = NAN;
        for (guint i = 0; i < DEEPEST && nearest > LINEAR && length_of(vector) < 1e12; i++) {
            image = image_of(tracer, image);
            vector = carry(tracer, vector);
            if (length_of(image) < nearest) {
                nearest = length_of(image);
                shift = -cross(tracer->stable, image) / cross(tracer->stable, vector);
            } else if (nearest < 0.02 && length_of(image) > 3 * nearest) {
                break;
            }
        }
        if (!(fabs(shift) < FINEST))
            return FALSE;
        *point = along(*point, across, shift);
        if (fabs(shift) < 1e-6 && nearest < 100 * LINEAR)
            return TRUE;
    }
    return FALSE;
}

static void trace_stable(Tracer *tracer, int side)
{
    VtPoint last = {0, 0}, heading = along(last, tracer->stable, side);
    double step = FINEST, length = 0;
    for (guint trials = 0; trials < MOST_TRIALS && step > 1e-7 && length < LONGEST; trials++) {
        VtPoint point = along(last, heading, step);
        gboolean found = correct(tracer, &point, (VtPoint){-heading.y, heading.x});
        VtPoint move = along(point, last, -1);
        if (!found || length_of(move) > 1.05 * step) {
            step /= 2;
            continue;
        }
        if (!extend(tracer, point))
            return;
        heading = along((VtPoint){0, 0}, move, 1 / length_of(move));
        last = point;
        length += step;
        step = fmin(1.5 * step, FINEST);
    }
}

void vt_manifold_trace(const VtSystem *system, const double *values, const VtCycle *saddle, gboolean stable,
                       VtPoint span, GArray *curve)
{
    VtComplex vectors[4];
    if (!vt_spectrum_vectors(2, saddle->jacobian, vectors))
        return;
    Tracer tracer = {
        .model = system->model, .origin = {saddle->points[0], saddle->points[1]}, .span = span, .curve = curve};
    for (guint i = 0; i < 2; i++) {
        VtPoint vector = {vectors[2 * i].re / span.x, vectors[2 * i + 1].re / span.y};
        *(i ? &tracer.stable : &tracer.unstable) = along((VtPoint){0, 0}, vector, 1 / length_of(vector));
    }
    vt_machine_init(&tracer.machine, system->tangent, values);
    for (int side = -1; side <= 1; side += 2) {
        g_array_append_val(curve, tracer.origin);
        if (stable)
            trace_stable(&tracer, side);
        else
            trace_unstable(&tracer, saddle->eigenvalues[0].re, side);
        g_array_append_vals(curve, &(VtPoint){NAN, NAN}, 1);
    }
    vt_machine_clear(&tracer.machine);
}
