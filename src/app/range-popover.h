/* The two ends of a slider, to be changed. */
#pragma once

#include "app/session.h"
#include "app/widgets.h"

/* It shows the range as it is now, so make one each time. */
GtkWidget *vt_range_popover_new(VtSession *session, guint slider);
