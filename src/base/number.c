#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

gboolean vt_unichar_is_blank(gunichar c)
{
    return c == '\t' || c == 0xFEFF || c == 0x200B || g_unichar_type(c) == G_UNICODE_SPACE_SEPARATOR;
}

gboolean vt_unichar_is_minus(gunichar c)
{
    return c == '-' || c == 0x2212 || c == 0x2013 || c == 0x2010 || c == 0x2011;
}

static size_t count_digits(const char *text)
{
    size_t count = 0;
    while (g_ascii_isdigit(text[count]))
        count++;
    return count;
}

/* A run of digits, with the groups of three that follow it after a space. */
static const char *scan_digits(const char *text, GString *plain)
{
    size_t count = count_digits(text);
    g_string_append_len(plain, text, (gssize)count);
    text += count;
    if (count == 0 || count > 3)
        return text;
    while (*text && vt_unichar_is_blank(g_utf8_get_char(text)) && count_digits(g_utf8_next_char(text)) == 3) {
        text = g_utf8_next_char(text);
        g_string_append_len(plain, text, 3);
        text += 3;
    }
    return text;
}

static const char *scan_exponent(const char *text, GString *plain)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digits = text + 1;
    gboolean negative = vt_unichar_is_minus(g_utf8_get_char(digits));
    if (negative || *digits == '+')
        digits = g_utf8_next_char(digits);
    size_t count = count_digits(digits);
    if (count == 0)
        return text;
    g_string_append(plain, negative ? "e-" : "e");
    g_string_append_len(plain, digits, (gssize)count);
    return digits + count;
}

const char *vt_number_scan(const char *text, gboolean comma_is_decimal, GString *plain)
{
    const char *end = scan_digits(text, plain);
    gboolean whole = end != text;
    if ((*end == '.' || (*end == ',' && comma_is_decimal && whole)) && g_ascii_isdigit(end[1])) {
        g_string_append(plain, whole ? "." : "0.");
        end = scan_digits(end + 1, plain);
    } else if (whole && *end == '.' && end[1] != '.') {
        end++;
    }
    return end == text ? text : scan_exponent(end, plain);
}

static const char *skip_blanks(const char *text)
{
    while (*text && vt_unichar_is_blank(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    return text;
}

char *vt_number_normalise(const char *text)
{
    if (!g_utf8_validate(text, -1, NULL))
        return NULL;
    g_autoptr(GString) plain = g_string_new(NULL);
    text = skip_blanks(text);
    if (vt_unichar_is_minus(g_utf8_get_char(text))) {
        g_string_append_c(plain, '-');
        text = g_utf8_next_char(text);
    } else if (*text == '+') {
        text++;
    }
    g_autofree char *padded = g_strconcat(*text == ',' ? "0" : "", text, NULL);
    const char *end = vt_number_scan(padded, TRUE, plain);
    if (end == padded || *skip_blanks(end) || !isfinite(g_ascii_strtod(plain->str, NULL)))
        return NULL;
    return g_strdup(plain->str);
}

gboolean vt_number_parse(const char *text, double *value)
{
    g_autofree char *plain = vt_number_normalise(text);
    if (plain)
        *value = g_ascii_strtod(plain, NULL);
    return plain != NULL;
}

static double print_digits(double value, int digits, char buffer[VT_NUMBER_SIZE])
{
    char format[8];
    g_snprintf(format, sizeof format, "%%.%dg", digits);
    return g_ascii_strtod(g_ascii_formatd(buffer, VT_NUMBER_SIZE, format, value), NULL);
}

typedef struct {
    double value;
    char text[VT_NUMBER_SIZE];
} Spelling;

/* A map's table repeats the values of its axes in every row, so each thread remembers what it has printed. */
static Spelling *recall(double value)
{
    enum { BITS = 12 };
    static GPrivate own = G_PRIVATE_INIT(g_free);
    if (!g_private_get(&own))
        g_private_set(&own, g_new0(Spelling, 1 << BITS));
    guint64 bits;
    memcpy(&bits, &value, sizeof bits);
    return (Spelling *)g_private_get(&own) + (bits * 0x9E3779B97F4A7C15 >> (64 - BITS));
}

const char *vt_number_print(double value, char buffer[VT_NUMBER_SIZE])
{
    Spelling *known = recall(value);
    if (known->value != value || !*known->text) {
        /* %g drops trailing zeros, so 15 digits cover every shorter spelling, except among denormal numbers. */
        int digits = fabs(value) < DBL_MIN ? 1 : DBL_DIG;
        while (print_digits(value == 0 ? 0 : value, digits, known->text) != value && digits < DBL_DECIMAL_DIG)
            digits++;
        known->value = value;
    }
    return memcpy(buffer, known->text, VT_NUMBER_SIZE);
}

double vt_number_round_down(double value)
{
    double power = pow(10, floor(log10(value) + 1e-12));
    double leading = value / power + 1e-9;
    return power * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1);
}

double vt_number_snap(double value, double step)
{
    char buffer[VT_NUMBER_SIZE];
    double snapped = round(value / step) * step;
    return isfinite(snapped) ? print_digits(snapped, DBL_DIG, buffer) + 0.0 : value;
}

double vt_number_shorten(double value, double error)
{
    if (fabs(value) <= error)
        return isfinite(value) ? 0 : value;
    for (int digits = 0; isnormal(value) && digits < DBL_DIG; digits++) {
        double rounded = vt_number_snap(value, pow(10, floor(log10(fabs(value))) - digits));
        if (fabs(rounded - value) <= error)
            return rounded;
    }
    return value;
}
