/* What takes the sidebar's place on a projector: the equations, the picked sliders, and a few buttons. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_PRESENTER (vt_presenter_get_type())
G_DECLARE_FINAL_TYPE(VtPresenter, vt_presenter, VT, PRESENTER, GtkBox)

VtPresenter *vt_presenter_new(VtSession *session);

/* Gives the focus to the slider after or before the one that has it; with 0, to the first if none has. */
void vt_presenter_choose(VtPresenter *self, int direction);
/* Moves the chosen slider by so many of its steps. */
void vt_presenter_nudge(VtPresenter *self, int steps);
