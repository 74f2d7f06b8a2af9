#include "engine/digits.h"

#include <glib/gi18n.h>
#include <math.h>

G_DEFINE_QUARK(vt - digits - error - quark, vt_digits_error)

enum { MARGIN_BITS = 16, LARGEST_PRECISION = 1 << 20 };

/* The most work that one run may take, in products of machine words: about four seconds. */
static const double WORK_LIMIT = 6e9;

static guint bits_for(double digits)
{
    return (guint)ceil(digits * G_LN10 / G_LN2);
}

/* Two runs could agree by both losing a small term beside a large one, so begin above the spread of the inputs. */
static guint input_spread(const VtModel *model, const double *values, const char *const *typed)
{
    double digits = 0;
    for (VtNode node = 0; node < vt_graph_size(model->graph); node++) {
        const VtExpression *e = vt_graph_get(model->graph, node);
        gboolean slider = e->op == VT_OP_SLIDER;
        double value = slider ? values[e->index] : e->value;
        const char *text = slider && typed ? typed[e->index] : e->literal;
        digits = fmax(digits, (value != 0 ? fabs(log10(fabs(value))) : 0) + (text ? (double)strlen(text) : 0));
    }
    return bits_for(digits);
}

static gboolean agree(mpfr_srcptr coarse, mpfr_srcptr fine, guint bits, mpfr_ptr scratch)
{
    if (!mpfr_regular_p(coarse) || !mpfr_regular_p(fine))
        return mpfr_equal_p(coarse, fine) || (mpfr_nan_p(coarse) && mpfr_nan_p(fine));
    mpfr_sub(scratch, coarse, fine, MPFR_RNDN);
    return mpfr_zero_p(scratch) || mpfr_get_exp(scratch) < mpfr_get_exp(fine) - (mpfr_exp_t)bits;
}

/* How many of the first `rows` rows the two runs agree on. Ending together counts as agreeing on all. */
static guint count_agreeing_rows(const VtModel *model, VtPrecise *coarse, VtPrecise *fine, guint rows, guint bits)
{
    MPFR_DECL_INIT(scratch, 32);
    for (guint row = 0; row < rows; row++) {
        gboolean goes_on = vt_precise_next(fine);
        if (vt_precise_next(coarse) != goes_on)
            return row;
        if (!goes_on)
            break;
        for (guint column = 0; column < model->n_slots + model->n_derived; column++)
            if (!agree(vt_precise_value(coarse, column), vt_precise_value(fine, column), bits, scratch))
                return row;
    }
    return rows;
}

static double row_work(const VtPrecise *precise, guint bits)
{
    const double call_overhead = 16;
    return vt_precise_cost(precise) * (call_overhead + 2 * pow(bits / 64.0, 1.6));
}

guint vt_digits_find_precision(const VtModel *model, const double *values, const char *const *typed, guint steps,
                               guint digits, GError **error)
{
    guint wanted = bits_for(digits) + MARGIN_BITS, rows = steps + 1;
    for (guint bits = wanted + 64 + input_spread(model, values, typed); bits <= LARGEST_PRECISION / 2; bits *= 2) {
        g_autoptr(VtPrecise) coarse = vt_precise_new(model, values, typed, bits);
        g_autoptr(VtPrecise) fine = vt_precise_new(model, values, typed, 2 * bits);
        guint affordable = (guint)fmin(rows, WORK_LIMIT / row_work(fine, 2 * bits));
        /* Only an orbit that ends early can be certified beyond what is affordable, and a short look finds those. */
        guint tried = affordable < rows ? MIN(affordable, 1000) : rows;
        guint agreed = count_agreeing_rows(model, coarse, fine, tried, wanted);
        if (agreed == rows || (agreed == tried && vt_precise_ending(fine)->kind))
            return 2 * bits;
        /* Under chaos the bits needed grow in line with the steps, so a hopeless request shows early. */
        gboolean hopeless =
            agreed < tried && agreed > 1000 &&
            rows * row_work(fine, (guint)fmin((double)(bits - wanted) * rows / agreed, 1e9)) > WORK_LIMIT;
        if (hopeless || agreed == tried)
            break;
    }
    g_set_error(
        error, VT_DIGITS_ERROR, 0,
        _("%u correct digits over %u steps would pass the limit on work (%d bits, and a few seconds). Ask for fewer steps or fewer digits."),
        digits, steps, LARGEST_PRECISION);
    return 0;
}

char *vt_digits_print(mpfr_srcptr value, guint digits)
{
    if (!mpfr_regular_p(value))
        return g_strdup(mpfr_zero_p(value) ? "0" : "");
    mpfr_exp_t point;
    char *raw = mpfr_get_str(NULL, &point, 10, digits, value, MPFR_RNDN);
    gssize sign = raw[0] == '-';
    GString *text = g_string_new(raw);
    mpfr_free_str(raw);

    gboolean scientific = point < -3 || point > (mpfr_exp_t)digits;
    for (; !scientific && point < 1; point++)
        g_string_insert_c(text, sign, '0');
    g_string_insert_c(text, sign + (scientific ? 1 : point), '.');
    while (text->str[text->len - 1] == '0')
        g_string_truncate(text, text->len - 1);
    g_string_truncate(text, text->len - (text->str[text->len - 1] == '.'));
    if (scientific)
        g_string_append_printf(text, "e%+03ld", (long)point - 1);
    return g_string_free(text, FALSE);
}
