/* The results of a fit and of a comparison of models, as widgets. Each function replaces what `box` holds. */
#pragma once

#include "analysis/fit/ranking.h"
#include "app/toolkit/widgets.h"

/* NULL hides the box. */
void vt_report_fit(GtkBox *box, const VtModel *model, const VtFit *fit);
/* Each model is a button, which calls `action` with its rank. NULL hides the box. */
void vt_report_ranking(GtkBox *box, const GArray *ranks, const char *action);
