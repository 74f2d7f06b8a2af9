/* The monitor that a window fills, and keeping it awake. */
#pragma once

#include <gtk/gtk.h>

/* How the settings know a monitor. */
const char *vt_screen_id(GdkMonitor *monitor);

/* The monitor of the preferences if it is plugged in, or else the window's own. */
void vt_screens_fill_chosen(GtkWindow *window);
/* The one after the window's own, which becomes the preferred one. */
void vt_screens_fill_next(GtkWindow *window);

typedef struct VtWakefulness VtWakefulness;
VtWakefulness *vt_wakefulness_new(GtkWindow *window);
void vt_wakefulness_free(VtWakefulness *wakefulness);
