/* Ticks, numbers, clipping and markup. */
#include "figure/formula.h"
#include "figure/scale.h"
#include "support/support.h"

static void test_ticks(void)
{
    static const double ranges[][2] = {
        {1, 1.0000000000000002}, {0, 1.7e308}, {-1.7e308, 1.7e308}, {0, 0}, {5, 5}, {0, 5e-324}, {NAN, 1}, {-3, 7}};
    for (guint i = 0; i < G_N_ELEMENTS(ranges); i++) {
        VtScale scale = {ranges[i][0], ranges[i][1], VT_SCALE_LINEAR};
        VtTicks ticks;
        vt_scale_mend(&scale);
        vt_scale_ticks(&scale, 6, &ticks);
        g_assert_cmpuint(ticks.count, >=, 2);
        g_assert_cmpstr(ticks.labels[0].text, !=, ticks.labels[1].text);
    }
}

/* A function keeps a temporary alive through the comparison, and GLib's macro does not. */
static void assert_reads(const char *text, const char *expected)
{
    g_assert_cmpstr(text, ==, expected);
}

static void test_numbers(void)
{
    assert_reads(vt_format(-0.62449, 3).text, "−0.624");
    assert_reads(vt_format(3.42e-71, 2).text, "3.4×10⁻⁷¹");
    assert_reads(vt_format_power(-5000, 2).text, "10⁻⁵⁰⁰⁰");
    assert_reads(vt_format(0.99996, vt_format_digits_apart(0.99996, 1, 3)).text, "0.99996");
    assert_reads(vt_format_editable(3.56994567187).text, "3.56994567187");
    assert_reads(vt_format_editable(G_E).text, "2.71828");
    assert_reads(vt_format_editable(1e4 * G_E).text, "27182.8");
    assert_reads(vt_format_editable(1e6 * G_E).text, "2718281.8");
    assert_reads(vt_format_editable(1 - 1e-8 * G_E).text, "0.99999997");
}

static void test_clipping(void)
{
    VtXY from = {50, 50}, to = {1e12, 50};
    g_assert_true(vt_clip_segment((VtRect){0, 0, 100, 100}, &from, &to));
    assert_near(to.x, 100, 1e-12);
    g_assert_false(vt_clip_segment((VtRect){0, 0, 100, 100}, &from, &(VtXY){NAN, 0}));
}

static void test_text_stays_text(void)
{
    const char *typed = "<b>r < 1 & $K_{2}$ \\b{x} \\frac{";
    g_autofree char *markup = vt_formula_escape(typed), *plain = vt_formula_plain(markup);
    g_assert_cmpstr(plain, ==, typed);
}

static void test_fractions_stack(void)
{
    VtBox fraction = vt_formula_typeset("$\\frac{abc}{def}$", 20, 0), line = vt_formula_typeset("$abc/def$", 20, 0);
    g_assert_cmpfloat(fraction.width, <, 0.6 * line.width);
    g_assert_cmpfloat(fraction.ascent + fraction.descent, >, 1.5 * (line.ascent + line.descent));
    vt_box_clear(&fraction);
    vt_box_clear(&line);
}

static double width_of(const char *markup, double max_width)
{
    VtBox box = vt_formula_typeset(markup, 20, max_width);
    double width = box.width;
    vt_box_clear(&box);
    return width;
}

/* A coefficient left at the end of a line would read as a constant. */
static void test_terms_wrap_whole(void)
{
    const char *sum = "$www+2\\,mmmmmm$", *product = "$x+mmmmmm\\,mmmmmm$";
    double room = width_of(sum, 0) - 1, indent = 20;
    g_assert_cmpfloat(width_of(sum, room), <=, room);
    g_assert_cmpfloat(width_of(sum, room), >, indent + width_of("$2\\,mmmmmm$", 0));
    g_assert_cmpfloat(width_of(product, room), <=, room);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/figure/ticks", test_ticks);
    g_test_add_func("/figure/numbers", test_numbers);
    g_test_add_func("/figure/clipping", test_clipping);
    g_test_add_func("/figure/text-stays-text", test_text_stays_text);
    g_test_add_func("/figure/fractions-stack", test_fractions_stack);
    g_test_add_func("/figure/terms-wrap-whole", test_terms_wrap_whole);
    return g_test_run();
}
