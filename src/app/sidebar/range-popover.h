/* The two ends of a slider, to be changed. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

/* It shows the range as it is now, so make one each time. */
GtkWidget *vt_range_popover_new(VtSession *session, guint slider);
