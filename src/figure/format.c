#include "figure/format.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

const char *vt_format_decimal_mark(void)
{
    /* Translators: the sign between the whole part and the decimals of a number. */
    return C_("decimal mark", ".");
}

const char *vt_format_separator(void)
{
    return *vt_format_decimal_mark() == ',' ? "\u00A0; " : ", ";
}

static void append(VtNumeral *numeral, const char *text)
{
    g_strlcat(numeral->text, text, sizeof numeral->text);
}

/* `plain` is in C's spelling. */
static VtNumeral localise(const char *plain, const char *minus)
{
    VtNumeral numeral = {""};
    for (; *plain; plain++)
        append(&numeral, *plain == '.' ? vt_format_decimal_mark() : *plain == '-' ? minus : (char[]){*plain, '\0'});
    return numeral;
}

static void print(char *buffer, char conversion, int precision, double value)
{
    char format[16];
    g_snprintf(format, sizeof format, "%%.%d%c", precision, conversion);
    g_ascii_formatd(buffer, G_ASCII_DTOSTR_BUF_SIZE, format, value + 0.0);
}

static VtNumeral scientific(double mantissa, double exponent, int digits)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char plain[G_ASCII_DTOSTR_BUF_SIZE];
    print(plain, 'g', MAX(digits, 2), mantissa);
    if (fabs(g_ascii_strtod(plain, NULL)) >= 10) {
        print(plain, 'g', 1, copysign(1, mantissa));
        exponent++;
    }
    gboolean bare = fabs(g_ascii_strtod(plain, NULL)) == 1;
    VtNumeral numeral = localise(bare ? (mantissa < 0 ? "-" : "") : plain, "−");
    append(&numeral, bare ? "10" : "×10");
    print(plain, 'f', 0, exponent);
    for (const char *c = plain; *c && strlen(numeral.text) + 4 < sizeof numeral.text; c++)
        append(&numeral, *c == '-' ? "⁻" : raised[*c - '0']);
    return numeral;
}

VtNumeral vt_format(double value, int digits)
{
    if (!isfinite(value))
        return localise(isnan(value) ? "–" : value > 0 ? "∞" : "-∞", "−");
    char plain[G_ASCII_DTOSTR_BUF_SIZE];
    print(plain, 'e', digits - 1, value);
    char *mark = strchr(plain, 'e');
    int exponent = (int)g_ascii_strtoll(mark + 1, NULL, 10);
    *mark = '\0';
    if (exponent < -4 || exponent >= MAX(6, digits))
        return scientific(g_ascii_strtod(plain, NULL), exponent, digits);
    print(plain, 'g', MAX(digits, exponent + 1), value);
    return localise(plain, "−");
}

VtNumeral vt_format_power(double logarithm, int digits)
{
    if (!isfinite(logarithm) || fabs(logarithm) < 300)
        return vt_format(pow(10, logarithm), digits);
    /* The exponent takes its share of the logarithm's own digits. */
    int known = DBL_DIG - 2 - (int)log10(fabs(logarithm));
    double exponent = floor(logarithm);
    return scientific(known < 2 ? 1 : pow(10, logarithm - exponent), exponent, MIN(digits, known));
}

VtNumeral vt_format_fixed(double value, int decimals)
{
    char plain[G_ASCII_DTOSTR_BUF_SIZE];
    print(plain, 'f', decimals, value);
    return localise(plain, "−");
}

int vt_format_digits_apart(double a, double b, int digits)
{
    while (digits < 12 && fabs(a - b) > 1e-11 * fabs(b) &&
           g_str_equal(vt_format(a, digits).text, vt_format(b, digits).text))
        digits++;
    return digits;
}

VtNumeral vt_format_editable(double value)
{
    char plain[G_ASCII_DTOSTR_BUF_SIZE];
    print(plain, 'g', 13, value);
    /* What was typed is shown whole. Any other value is cut short, though not so far that it seems a whole number. */
    gboolean done = fabs(g_ascii_strtod(plain, NULL) - value) <= 2 * DBL_EPSILON * fabs(value);
    for (int digits = 6; digits <= 13 && !done; digits++) {
        print(plain, 'g', digits, value);
        done = fmod(g_ascii_strtod(plain, NULL), 1) != 0;
    }
    return localise(plain, "-");
}
