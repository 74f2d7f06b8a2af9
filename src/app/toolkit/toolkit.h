/* Starting GTK, with the settings and the mends that every window needs. */
#pragma once

#include <glib.h>

/* FALSE if there is no display. */
gboolean vt_toolkit_start(void);
