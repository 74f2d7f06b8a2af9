/* Walks along one orbit in many digits and with a far wider range of exponents than a double's, on MPFR. It starts
 * from the decimal values as they were typed, not from their doubles. */
#pragma once

#include "engine/ending.h"

#include <mpfr.h>

typedef struct VtPrecise VtPrecise;

/* `typed` is NULL, or holds for each slider its decimal text or NULL. Use a VtPrecise on one thread only. */
VtPrecise *vt_precise_new(const VtModel *model, const double *values, const char *const *typed, guint bits);
void vt_precise_free(VtPrecise *precise);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(VtPrecise, vt_precise_free)

/* As vt_stepper_next(), except that an underflow ends the orbit too. */
gboolean vt_precise_next(VtPrecise *precise);
const VtEnding *vt_precise_ending(const VtPrecise *precise);

/* Takes this many of the last bits as noise, for an orbit that stretches its rounding. */
void vt_precise_set_noise(VtPrecise *precise, guint bits);

/* How much one step changes each slot of `state`. This is in place of walking along the orbit. FALSE if a term was too
 * small even for these digits. */
gboolean vt_precise_measure_step(VtPrecise *precise, const double *state, double *changes);

/* A column of the current row: the state's slots, then the derived quantities. */
mpfr_srcptr vt_precise_value(const VtPrecise *precise, guint column);

/* The work of one row, in multiplications at the same precision. */
double vt_precise_cost(const VtPrecise *precise);
