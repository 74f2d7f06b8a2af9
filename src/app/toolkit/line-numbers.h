/* The numbers beside the lines of a text view. GtkSourceView 5.6 has its own, but then never frees the view. */
#pragma once

#include <gtk/gtk.h>

#define VT_TYPE_LINE_NUMBERS (vt_line_numbers_get_type())
G_DECLARE_FINAL_TYPE(VtLineNumbers, vt_line_numbers, VT, LINE_NUMBERS, GtkWidget)

/* To stand beside the view, at its height. Its gutter will not do: completion puts one of its own there. */
GtkWidget *vt_line_numbers_new(GtkTextView *view);
