/* The language, and the screen to present on. */
#pragma once

#include <gtk/gtk.h>

void vt_preferences_open(GtkWindow *parent);
