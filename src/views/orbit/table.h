/* The part of the table that a panel shows, for its scroll bars. */
#pragma once

#include "views/panels/view.h"

typedef struct {
    guint rows, first_row, shown_rows;
    guint columns, first_column, shown_columns;
} VtTableWindow;

/* The panel's zoom holds the first column in `x_low` and the first row in `y_low`. */
VtTableWindow vt_table_window(const VtScenario *scenario, guint panel, const VtOrbit *orbit, VtRect area);
