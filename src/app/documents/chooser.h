/* The models by topic, with a search and thumbnails. Choosing one calls the action that the widget's name gives, with
 * the model's identifier or path, as a byte string. */
#pragma once

#include "app/toolkit/widgets.h"

#define VT_TYPE_CHOOSER (vt_chooser_get_type())
G_DECLARE_FINAL_TYPE(VtChooser, vt_chooser, VT, CHOOSER, GtkPopover)
