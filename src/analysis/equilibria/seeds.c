#include "analysis/equilibria/seeds.h"

#include "analysis/matrices/matrix.h"
#include "engine/machine.h"

#include <math.h>

/* Up to this many variables every face is tried; beyond, those with one present or one absent. */
enum { ALL_FACES = 4 };

static const VtPoint ANYWHERE = {0, 0};

double vt_natural_scale(const VtModel *model, const double *values, guint slot)
{
    for (guint i = model->n_parameters; i < model->n_sliders; i++) {
        const VtSlider *start = &model->sliders[i];
        if (start->variable == (int)model->slots[slot].variable)
            return fmax(fabs(values[i]), fmax(fabs(start->low), fabs(start->high)));
    }
    return 1;
}

/* An additive sequence that fills the unit cube evenly, in any dimension. */
static double spread(guint draw, guint coordinate)
{
    static const double primes[] = {5, 2, 3, 7, 11, 13, 17, 19, 23, 29, 31};
    double step = sqrt(primes[coordinate % G_N_ELEMENTS(primes)] + (guint)(coordinate / G_N_ELEMENTS(primes)) * 32) / 2;
    double position = (draw + 1) * (step + 0.5);
    return position - floor(position);
}

static double draw_size(const VtModel *model, const double *values, guint draw, guint variable)
{
    double scale = vt_natural_scale(model, values, variable), own = spread(draw / 8, variable);
    guint round = draw / 8;
    switch (draw % 8) {
    case 0:
    case 1:
    case 2: return scale * (0.001 + 1.5 * spread(3 * round + draw % 8, variable));
    case 3: return scale * pow(10, 5 * own - 3);
    case 4: return scale * pow(10, 28 * spread(round, 0) - 14);
    case 5: return pow(10, 24 * own - 12);
    default: break;
    }
    /* A parameter is often a capacity, or the inverse of one. */
    guint count = model->n_parameters;
    double parameter = count ? fabs(values[(round + round / count * variable) % count]) : 0;
    if (parameter == 0 || parameter > 1e300 || parameter < 1e-300)
        return scale * pow(10, 8 * own - 4);
    return (draw % 8 == 6 ? parameter : 1 / parameter) * (round < count ? 0.9 : 0.1 + 2 * own);
}

static guint count_faces(guint variables)
{
    return variables <= ALL_FACES ? (1U << variables) - 2 : 2 * variables;
}

static gboolean is_present(guint variables, guint face, guint variable)
{
    if (variables <= ALL_FACES)
        return ((face + 1) >> variable & 1) != 0;
    return (variable == face / 2) == (face % 2 == 0);
}

/* `face` is -1 for the interior. */
static void add_draw(const VtModel *model, const double *values, int face, guint draw, VtRoots *roots)
{
    double *state = g_newa(double, model->n_slots);
    gboolean real = FALSE;
    for (guint i = 0; i < model->n_variables; i++) {
        gboolean negative = !model->variables[i].population && spread(draw, i + 5) < 0.5;
        gboolean present = face < 0 || is_present(model->n_variables, (guint)face, i);
        state[i] = present ? (negative ? -1 : 1) * draw_size(model, values, draw, i) : 0;
        real |= !model->variables[i].population;
    }
    for (guint i = model->n_variables; i < model->n_slots; i++)
        state[i] = state[model->slots[i].variable];
    gboolean unbound = face < 0 && draw % (real ? 3 : 7) == 1;
    vt_roots_add(roots, ANYWHERE, unbound ? VT_NEWTON_FREE : VT_NEWTON_ORTHANT, state);
}

void vt_seeds_scatter(const VtSystem *system, const double *values, VtRoots *roots)
{
    const VtModel *model = system->model;
    g_autofree double *origin = g_new0(double, system->size);
    vt_roots_add(roots, ANYWHERE, VT_NEWTON_ORTHANT, origin);
    vt_roots_add(roots, ANYWHERE, VT_NEWTON_FREE, origin);
    guint faces = count_faces(model->n_variables);
    guint on_faces = faces ? (roots->capacity - roots->count) * faces / (faces + 3) : 0;
    on_faces = MIN(on_faces, (roots->capacity - roots->count) * 2 / 3);
    for (guint i = 0; i < on_faces; i++)
        add_draw(model, values, (int)(i % faces), i / faces, roots);
    for (guint draw = 0; roots->count < roots->capacity; draw++)
        add_draw(model, values, -1, draw, roots);
}

void vt_seeds_surround(const double *state, VtRoots *roots)
{
    static const double factors[] = {0.99, 1.01, 0.8, 1.25, 0.5, 2, 0.2, 5, 0.03, 30};
    for (guint i = 0; i < G_N_ELEMENTS(factors) && roots->count < roots->capacity; i++) {
        VtRoot *root = vt_roots_add(roots, ANYWHERE, VT_NEWTON_ORTHANT, state);
        for (guint j = 0; j < roots->size; j++)
            root->state[j] *= factors[i];
    }
}

void vt_seeds_along_orbit(const VtSystem *system, const double *values, guint count, VtRoots *roots)
{
    g_auto(VtMachine) machine;
    vt_machine_init(&machine, system->map, values);
    vt_system_first_state(system, values, machine.state);
    g_autofree double *mean = g_new0(double, system->size);
    for (guint taken = 0;
         taken < count && roots->count + 1 < roots->capacity && vt_all_finite(machine.state, system->size); taken++) {
        vt_roots_add(roots, ANYWHERE, VT_NEWTON_FOLLOW, machine.state);
        for (guint i = 0; i < system->size; i++)
            mean[i] += (machine.state[i] - mean[i]) / (taken + 1);
        for (guint step = 0; step <= MIN(taken, 6); step++)
            vt_machine_run(&machine);
    }
    if (roots->count < roots->capacity)
        vt_roots_add(roots, ANYWHERE, VT_NEWTON_FOLLOW, mean);
}
