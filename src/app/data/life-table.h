/* The editor of life tables and projection matrices. It writes model text. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_LIFE_TABLE (vt_life_table_get_type())
G_DECLARE_FINAL_TYPE(VtLifeTable, vt_life_table, VT, LIFE_TABLE, AdwWindow)

/* Begins with the session's model if that is such a table, and with a template otherwise. */
void vt_life_table_open(GtkWindow *parent, VtSession *session);
