#include "analysis/long-run/season.h"

#include "analysis/equilibria/seeds.h"
#include "engine/machine.h"

#include <math.h>

/* The rule is tried on a few states, in each of the first generations and at some far ones. */
enum { STATES = 3, FIRST_GENERATIONS = 3 * VT_LIMIT_SEASON, FARTHEST = 1000000 };
/* Relative to the largest result. An angle such as 2πn/12 loses digits as n grows. */
static const double SAME = 1e-8;

typedef struct {
    guint width;
    VtMachine machine;
    double *states, *sizes;
} Sampler;

static void sample(Sampler *sampler, guint generation, double *results)
{
    const VtProgram *program = sampler->machine.program;
    guint n = sampler->width / STATES;
    for (guint i = 0; i < STATES; i++) {
        memcpy(sampler->machine.state, sampler->states + i * n, n * sizeof *results);
        sampler->machine.registers[program->time] = program->initial[program->time] + generation;
        vt_machine_run(&sampler->machine);
        memcpy(results + i * n, sampler->machine.state, n * sizeof *results);
    }
}

static gboolean agree(const Sampler *sampler, const double *a, const double *b)
{
    for (guint i = 0; i < sampler->width; i++)
        if (!(fabs(a[i] - b[i]) <= SAME * sampler->sizes[i]) && !(isnan(a[i]) && isnan(b[i])))
            return FALSE;
    return TRUE;
}

static gboolean repeats(Sampler *sampler, const double *table, guint period, double *scratch)
{
    guint width = sampler->width;
    for (guint row = period; row < FIRST_GENERATIONS; row++)
        if (!agree(sampler, table + row * width, table + row % period * width))
            return FALSE;
    for (guint far = FIRST_GENERATIONS; far < FARTHEST; far += far / 8 + 1) {
        sample(sampler, far, scratch);
        if (!agree(sampler, scratch, table + far % period * width))
            return FALSE;
    }
    return TRUE;
}

guint vt_season_find(const VtSystem *system, const double *values)
{
    if (!system->timed)
        return 0;
    guint n = system->size, width = STATES * n, season = 0;
    g_autofree double *space = g_new0(double, width *(FIRST_GENERATIONS + 3));
    Sampler sampler = {.width = width, .states = space, .sizes = space + width};
    double *scratch = space + 2 * width, *table = space + 3 * width;
    vt_machine_init(&sampler.machine, system->timed, values);
    vt_system_first_state(system, values, sampler.states);
    for (guint i = n; i < width; i++)
        sampler.states[i] = vt_natural_scale(system->model, values, i % n) * (0.5 + 0.4 * sin(2.3 * i));
    for (guint row = 0; row < FIRST_GENERATIONS; row++) {
        sample(&sampler, row, table + row * width);
        for (guint i = 0; i < width && row < VT_LIMIT_SEASON; i++)
            sampler.sizes[i] = fmax(sampler.sizes[i], fmin(fabs(table[row * width + i]), G_MAXFLOAT));
    }
    for (guint period = 1; period <= VT_LIMIT_SEASON && !season; period++)
        season = repeats(&sampler, table, period, scratch) ? period : 0;
    vt_machine_clear(&sampler.machine);
    return season;
}
