/* The choices, the buttons and the results of a fit. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_FIT_BOX (vt_fit_box_get_type())
G_DECLARE_FINAL_TYPE(VtFitBox, vt_fit_box, VT, FIT_BOX, GtkBox)

void vt_fit_box_attach(VtFitBox *self, VtSession *session);
/* Puts the keyboard on the button that fits, and scrolls to it. */
void vt_fit_box_present(VtFitBox *self);
