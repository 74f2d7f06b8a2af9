#include "engine/orbit.h"

#include "engine/stepper.h"
#include "model/graph/random.h"

static VtOrbit *follow(VtStepper *stepper, guint steps)
{
    const VtSystem *system = stepper->system;
    VtOrbit *orbit = g_new0(VtOrbit, 1);
    orbit->width = system->size + system->model->n_derived;
    orbit->values = g_new(double, ((gsize)steps + 1) * orbit->width);
    for (double *row = orbit->values; orbit->n_rows <= steps && vt_stepper_next(stepper); orbit->n_rows++) {
        for (guint i = 0; i < orbit->width; i++)
            *row++ = i < system->size ? stepper->state[i] : stepper->derived[i - system->size];
    }
    orbit->ending = stepper->ending;
    orbit->underflow = stepper->underflow;
    return orbit;
}

VtOrbit *vt_orbit_new(const VtSystem *system, const double *values, guint steps)
{
    g_auto(VtStepper) stepper;
    vt_stepper_init(&stepper, system, values);
    return follow(&stepper, steps);
}

VtOrbit *vt_orbit_sample(const VtSystem *system, const double *values, guint steps, guint32 seed, guint replicate)
{
    g_auto(VtStepper) stepper;
    vt_stepper_init_random(&stepper, system, values, vt_random_mix(seed, replicate));
    return follow(&stepper, steps);
}

void vt_orbit_free(VtOrbit *orbit)
{
    g_free(orbit->values);
    g_free(orbit);
}
