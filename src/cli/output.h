/* Results on standard output, in no locale, and progress on standard error. */
#pragma once

#include <glib.h>

/* Appends the shortest digits that read back to `value`, or `otherwise` when it is not finite. */
void vt_output_number(GString *out, double value, const char *otherwise);

/* Appends a comma and a cell of CSV, which is empty when the value is not finite. */
void vt_output_cell(GString *out, double value);

/* Pieces of JSON: `before`, then a key with its number; and an array, which is null for NULL. */
void vt_output_field(GString *out, const char *before, const char *key, double value);
void vt_output_list(GString *out, const double *values, guint count);

/* Writes and empties `out`. FALSE once nothing more can be written. */
gboolean vt_output_flush(GString *out);

/* The same, but only when enough has gathered. */
gboolean vt_output_end_row(GString *out);

/* Draws a bar on a terminal, once the work has lasted half a second. A fraction of 1 erases it. */
void vt_output_progress(gint64 began, double fraction);
