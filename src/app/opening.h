/* Sends whatever the user opens or drops to the part of the window that takes it. */
#pragma once

#include "app/window.h"

/* Adds the actions "new", "open", "open-matrix" and "model", and lets the window take dropped files. */
void vt_opening_attach(VtWindow *window);
/* `source` is a file, or a built-in model or lesson. */
void vt_opening_open(VtWindow *window, const char *source);
