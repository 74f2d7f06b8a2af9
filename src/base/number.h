/* Numbers as users type them and as scripts read them, whatever the locale. */
#pragma once

#include <glib.h>

#define VT_NUMBER_SIZE 32

/* Reads the unsigned number that begins `text` and appends it to `plain` in C's spelling. Returns its end, which is
 * `text` when there is none. */
const char *vt_number_scan(const char *text, gboolean comma_is_decimal, GString *plain);

/* The C spelling of a whole text that is one finite number, with a point or a comma. NULL for anything else. */
char *vt_number_normalise(const char *text);
gboolean vt_number_parse(const char *text, double *value);

/* Writes the shortest digits that read back to `value`, and returns `buffer`. */
const char *vt_number_print(double value, char buffer[VT_NUMBER_SIZE]);

/* The largest of 1, 2 or 5 times a power of ten that does not exceed `value`, which is positive. */
double vt_number_round_down(double value);

/* The multiple of `step` nearest to `value`, as the double that its decimal spelling reads to. */
double vt_number_snap(double value, double step);

/* The shortest decimal within `error` of `value`. */
double vt_number_shorten(double value, double error);

gboolean vt_unichar_is_blank(gunichar c);
gboolean vt_unichar_is_minus(gunichar c);
