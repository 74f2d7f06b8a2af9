/* The equilibrium card: which equilibrium is followed, its verdict, and the working behind it. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_CARD (vt_card_get_type())
G_DECLARE_FINAL_TYPE(VtCard, vt_card, VT, CARD, GtkBox)

void vt_card_attach(VtCard *self, VtSession *session);
