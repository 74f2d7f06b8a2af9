/* Numbers for people: the language's decimal mark, a true minus, powers of ten. */
#pragma once

#include <glib.h>

/* Short enough to be returned by value: use `vt_format(…).text` within one expression. */
typedef struct {
    char text[64];
} VtNumeral;

const char *vt_format_decimal_mark(void);
/* What stands between two coordinates. */
const char *vt_format_separator(void);

/* To `digits` significant digits, without trailing zeros: 0.624, 1250, 3.4×10⁻⁷¹. */
VtNumeral vt_format(double value, int digits);

/* The same for 10^`logarithm`, which a double may not hold. */
VtNumeral vt_format_power(double logarithm, int digits);

VtNumeral vt_format_fixed(double value, int decimals);

/* The fewest digits, and at least `digits`, at which two different values do not look the same. */
int vt_format_digits_apart(double a, double b, int digits);

/* For a text field: in a spelling that can be typed back, with all the digits of a decimal that someone chose, and six
 * of a number such as e. */
VtNumeral vt_format_editable(double value);
