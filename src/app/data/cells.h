/* An editable sheet. A fixed block of entries slides over it, so that a million rows cost no more than ten. */
#pragma once

#include "app/data/draft.h"
#include "app/toolkit/widgets.h"

/* Emits "edited" after it has changed the draft, and "pasted" with a text that fills more than one cell. */
#define VT_TYPE_CELLS (vt_cells_get_type())
G_DECLARE_FINAL_TYPE(VtCells, vt_cells, VT, CELLS, GtkGrid)

/* Borrows `draft`, which may be NULL. Call again whenever the draft has changed. */
void vt_cells_show(VtCells *self, VtDraft *draft);

/* Scrolls to a cell, and gives it the keyboard. */
void vt_cells_go_to(VtCells *self, guint row, guint column);
void vt_cells_position(VtCells *self, guint *row, guint *column);
