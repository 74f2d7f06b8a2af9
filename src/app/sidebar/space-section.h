/* The sidebar's controls for the grid of patches and for chance. Each part shows only when it applies. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_SPACE_SECTION (vt_space_section_get_type())
G_DECLARE_FINAL_TYPE(VtSpaceSection, vt_space_section, VT, SPACE_SECTION, GtkBox)

void vt_space_section_attach(VtSpaceSection *self, VtSession *session);
