/* A label for the markup of figure/formula.h. Its size and colour come from CSS. Given too little room it shrinks a
 * little, then wraps, unless it is rigid. With the property "prose", it wraps at its full size. */
#pragma once

#include "app/toolkit/widgets.h"

#define VT_TYPE_FORMULA_LABEL (vt_formula_label_get_type())
G_DECLARE_FINAL_TYPE(VtFormulaLabel, vt_formula_label, VT, FORMULA_LABEL, GtkWidget)

VtFormulaLabel *vt_formula_label_new(const char *markup, gboolean rigid);

/* The size in pixels of the font that CSS gives a widget. */
double vt_widget_font_size(GtkWidget *widget);

/* NULL hides the label. */
void vt_formula_label_set(VtFormulaLabel *self, const char *markup);
/* Keeps one that a template has made from wrapping or shrinking. It must not have been measured yet. */
void vt_formula_label_make_rigid(VtFormulaLabel *self);
