/* The models by topic, with a search and thumbnails. The signal "chosen" gives the identifier or the path of one. */
#pragma once

#include "app/toolkit/widgets.h"

#define VT_TYPE_CHOOSER (vt_chooser_get_type())
G_DECLARE_FINAL_TYPE(VtChooser, vt_chooser, VT, CHOOSER, GtkPopover)
