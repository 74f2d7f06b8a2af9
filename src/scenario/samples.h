/* The tables of counts that come with the program. */
#pragma once

#include "scenario/scenario.h"

#define VT_SAMPLES 3

/* Translated. */
const char *vt_sample_title(guint sample);

/* A draft of `scenario` with these data. Its model stays if it can describe them, and otherwise gives way to one that
 * does. */
VtScenario *vt_sample_open(guint sample, const VtScenario *scenario);
