#include "analysis/continuation/carry.h"

#include "analysis/equilibria/cycle.h"
#include "analysis/equilibria/seeds.h"
#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

enum { ITERATIONS = 12, MOST_STEPS = 96, LEGS = 12, LEG_ITERATIONS = 40 };
/* Fractions of an axis for a difference, and of the natural scale for a slot that is near zero. */
static const double SHIFT = 1e-7, LEAST_SIZE = 0.01;
/* What the slopes may leave unexplained: a fraction of the move, and a relative slope that is as good as none. */
static const double BEND = 0.6, FLAT = 0.02;
/* A relative change from which a population is predicted by its logarithm, and the most that this may then change. */
static const double STEEP = 0.7, STEEPEST = 30;
/* Looser than for the list of equilibria, since a branch is followed right up to its bifurcations. */
static const double SPURIOUS = 1e-2;

struct VtCarrier {
    const VtPlane *plane;
    guint n;
    VtNewton *newton;
    VtRoots roots;
    VtMachine machine;
    double *values, *space;
};

VtCarrier *vt_carrier_new(const VtPlane *plane)
{
    guint n = plane->system->size;
    VtCarrier *carrier = g_new(VtCarrier, 1);
    *carrier = (VtCarrier){.plane = plane,
                           .n = n,
                           .values = vt_doubles_copy(plane->values, plane->system->model->n_sliders),
                           .space = g_new(double, n *(n + 1))};
    vt_roots_init(&carrier->roots, n, 1);
    vt_machine_init(&carrier->machine, plane->system->map, plane->values);
    return carrier;
}

void vt_carrier_free(VtCarrier *carrier)
{
    g_clear_pointer(&carrier->newton, vt_newton_free);
    vt_roots_clear(&carrier->roots);
    vt_machine_clear(&carrier->machine);
    g_free(carrier->values);
    g_free(carrier->space);
    g_free(carrier);
}

static const double *image_of(VtCarrier *carrier, const double *state, VtPoint point)
{
    carrier->values[carrier->plane->x.slider] = point.x;
    if (carrier->plane->y.slider >= 0)
        carrier->values[carrier->plane->y.slider] = point.y;
    vt_machine_set_values(&carrier->machine, carrier->values);
    vt_machine_set_state(&carrier->machine, state);
    vt_machine_run(&carrier->machine);
    return carrier->machine.state;
}

static gboolean is_population(const VtCarrier *carrier, guint slot)
{
    return vt_model_slot_is_population(carrier->plane->system->model, slot);
}

gboolean vt_carrier_find_slopes(VtCarrier *carrier, VtFoothold *hold, const double *jacobian)
{
    const VtPlane *plane = carrier->plane;
    guint n = carrier->n;
    double *matrix = carrier->space, *image = matrix + n * n;
    memcpy(image, image_of(carrier, hold->state, hold->point), n * sizeof *image);
    memset(hold->slopes, 0, 2 * n * sizeof *hold->slopes);
    for (guint axis = 0; axis < (plane->y.slider < 0 ? 1 : 2); axis++) {
        VtPoint moved = {hold->point.x + (axis ? 0 : SHIFT * (plane->x.to - plane->x.from)),
                         hold->point.y + (axis ? SHIFT * (plane->y.to - plane->y.from) : 0)};
        const double *shifted = image_of(carrier, hold->state, moved);
        double *slopes = hold->slopes + axis * n;
        gboolean moves = FALSE;
        for (guint i = 0; i < n; i++) {
            gboolean absent = hold->state[i] == 0 && is_population(carrier, i);
            slopes[i] = absent ? 0 : (shifted[i] - image[i]) / SHIFT;
            moves |= slopes[i] != 0;
            for (guint j = 0; j < n; j++)
                matrix[i * n + j] =
                    (i == j) - (absent || (hold->state[j] == 0 && is_population(carrier, j)) ? 0 : jacobian[i * n + j]);
        }
        if (moves && !vt_matrix_solve(n, matrix, slopes))
            return FALSE;
    }
    return TRUE;
}

static VtPoint way_between(const VtCarrier *carrier, VtPoint from, VtPoint to)
{
    const VtPlane *plane = carrier->plane;
    return (VtPoint){(to.x - from.x) / (plane->x.to - plane->x.from),
                     plane->y.slider < 0 ? 0 : (to.y - from.y) / (plane->y.to - plane->y.from)};
}

static double change_along(const VtCarrier *carrier, const VtFoothold *hold, VtPoint way, guint slot)
{
    return hold->slopes[slot] * way.x + hold->slopes[carrier->n + slot] * way.y;
}

void vt_carrier_predict(const VtCarrier *carrier, const VtFoothold *from, VtPoint point, double *state)
{
    VtPoint way = way_between(carrier, from->point, point);
    for (guint i = 0; i < carrier->n; i++) {
        double change = change_along(carrier, from, way, i), size = from->state[i];
        state[i] = size + change;
        if (is_population(carrier, i) && size > 0 && fabs(change) > STEEP * size)
            state[i] = size * exp(CLAMP(change / size, -STEEPEST, STEEPEST));
    }
}

static double unexplained(double change, double first, double last)
{
    return fabs(change - first) + fabs(change - last) - BEND * fabs(change);
}

/* A population's move may be plain by its sizes, as near zero, or by their logarithms, as on its way to infinity. */
gboolean vt_carrier_joins(const VtCarrier *carrier, const VtFoothold *from, const VtFoothold *to)
{
    VtPoint way = way_between(carrier, from->point, to->point);
    double excess = 0;
    for (guint i = 0; i < carrier->n; i++) {
        double a = from->state[i], b = to->state[i], size = fmax(fabs(a), fabs(b));
        double first = change_along(carrier, from, way, i), last = change_along(carrier, to, way, i);
        if (!is_population(carrier, i) || size == 0)
            size += LEAST_SIZE * vt_natural_scale(carrier->plane->system->model, carrier->plane->values, i);
        double own = unexplained(b - a, first, last) / size;
        excess += own > 0 && is_population(carrier, i) && a > 0 && b > 0
                      ? fmin(own, unexplained(log(b / a), first / a, last / b))
                      : own;
    }
    return excess <= FLAT * (fabs(way.x) + fabs(way.y)) + SHIFT;
}

static void copy_hold(guint n, const VtFoothold *from, VtFoothold *to)
{
    to->point = from->point;
    memmove(to->state, from->state, n * sizeof(double));
    memmove(to->slopes, from->slopes, 2 * n * sizeof(double));
}

const VtRoot *vt_carrier_walk(VtCarrier *carrier, const VtFoothold *from, VtFoothold *to, double least)
{
    guint n = carrier->n;
    g_autofree double *space = g_new(double, 3 * n);
    VtFoothold hold = {.state = space, .slopes = space + n};
    VtPoint goal = to->point;
    copy_hold(n, from, &hold);
    if (!carrier->newton)
        carrier->newton = vt_newton_new(carrier->plane);
    double done = 0, step = 0.5;
    for (guint steps = 0; steps < MOST_STEPS && step >= least; steps++) {
        double next = fmin(done + step, 1);
        to->point = (VtPoint){vt_axis_at(&(VtAxis){.from = from->point.x, .to = goal.x}, next),
                              vt_axis_at(&(VtAxis){.from = from->point.y, .to = goal.y}, next)};
        vt_carrier_predict(carrier, &hold, to->point, to->state);
        carrier->roots.count = 0;
        VtRoot *root = vt_roots_add(&carrier->roots, to->point, VT_NEWTON_FOLLOW, to->state);
        vt_newton_solve(carrier->newton, &carrier->roots, 1, ITERATIONS);
        memcpy(to->state, root->state, n * sizeof *space);
        gboolean good = root->found && vt_root_uncertainty(n, root) < SPURIOUS &&
                        vt_carrier_find_slopes(carrier, to, root->jacobian) && vt_carrier_joins(carrier, &hold, to);
        if (good && next == 1)
            return root;
        if (good)
            copy_hold(n, to, &hold);
        step = good ? 1.5 * step : (next - done) / 2;
        done = good ? next : done;
    }
    return NULL;
}

/* Each leg starts from the line through the last two, which keeps to the branch where another crosses it. */
gboolean vt_equilibrium_carry(const VtSystem *system, const double *from, const double *to, double *state)
{
    guint count = system->model->n_sliders, n = system->size;
    g_autofree double *values = g_new(double, count);
    g_auto(VtRoots) roots;
    vt_roots_init(&roots, n, 1);
    VtRoot *root = vt_roots_add(&roots, (VtPoint){0, 0}, VT_NEWTON_FOLLOW, state);
    for (guint leg = 1; leg <= LEGS; leg++) {
        for (guint i = 0; i < count; i++)
            values[i] = vt_axis_at(&(VtAxis){.from = from[i], .to = to[i]}, (double)leg / LEGS);
        VtPlane plane = vt_plane_fixed(system, values);
        g_autoptr(VtNewton) newton = vt_newton_new(&plane);
        vt_newton_solve(newton, &roots, 1, LEG_ITERATIONS);
        /* Where the start is already a root, a singular Jacobian means a bifurcation and not a root lost in rounding.
         */
        if (!root->found ||
            (vt_state_difference(n, root->state, state) > 0.9 && !(vt_root_uncertainty(n, root) < SPURIOUS)))
            return FALSE;
        for (guint i = 0; i < n; i++) {
            double reached = root->state[i], guess = 2 * reached - state[i];
            root->state[i] = fabs(guess - reached) < STEEP / 2 * fabs(reached) ? guess : reached;
            state[i] = reached;
        }
    }
    return TRUE;
}
