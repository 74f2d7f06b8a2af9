/* Starting and ending the program's window. */
#pragma once

#include "scenario/scenario.h"

#include <adwaita.h>

/* Opens the window on `scenario`, and returns the exit status once it is closed. */
int vt_application_run(const VtScenario *scenario);

/* The same in two steps, for tests that run the main loop themselves. NULL if there is no display. */
AdwApplication *vt_application_new(void);
GtkWindow *vt_application_open_window(AdwApplication *application, const VtScenario *scenario);

/* A folder of the build tree, if the program runs uninstalled; otherwise NULL. */
char *vt_application_build_folder(const char *name);

GSettings *vt_application_settings(void);
