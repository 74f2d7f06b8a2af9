/* Starting and ending the program's window. */
#pragma once

#include "scenario/scenario.h"

#include <adwaita.h>

/* Opens a window on `scenario`, which came from `source`, and one on each piece of work that a crash left behind.
 * Recovered work takes the scenario's place if it belongs to that source, or unless `named`. Returns the exit status
 * once all are closed. */
int vt_application_run(const VtScenario *scenario, const char *source, gboolean named, gboolean presenting);

/* The same in two steps, for tests that run the main loop themselves. NULL if there is no display. */
AdwApplication *vt_application_new(void);
void vt_application_open(AdwApplication *application, const VtScenario *scenario, const char *source, gboolean named);
