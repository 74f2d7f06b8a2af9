/* Orbits against closed forms, how they end, and their digits. */
#include "analysis/long-run/audit.h"
#include "engine/digits.h"
#include "support/support.h"

static void test_closed_forms(void)
{
    g_autoptr(VtOrbit) malthus = orbit_of("malthus", "r=-0.2 P=100", 20);
    g_autoptr(VtOrbit) contest = orbit_of("beverton-holt", "r=0.7 K=10 P=29", 20);
    g_autoptr(VtOrbit) logistic = orbit_of("logistic", "r=4 x=0.25", 1);
    g_autoptr(VtOrbit) decay = orbit_of("quadratic-decay", "u=0.4", 20);
    for (guint n = 0; n <= 20; n++) {
        assert_near(vt_orbit_row(malthus, n)[0], 100 * pow(0.8, n), 1e-13);
        assert_near(vt_orbit_row(contest, n)[0], 290 / (29 - 19 * pow(1.7, -(double)n)), 1e-13);
    }
    g_assert_cmpfloat(vt_orbit_row(logistic, 1)[0], ==, 0.75);
    /* The sum of the squares telescopes. */
    assert_near(vt_orbit_row(decay, 19)[1], 0.4 - vt_orbit_row(decay, 20)[0], 1e-13);
}

static void test_small_quantities(void)
{
    static const struct {
        const char *text;
        double slope;
    } cases[] = {{"x' = 1 - exp(-x)", 1}, {"f = exp(-x)\nx' = 1 - f", 1},
                 {"x' = ln(1 + x)", 1},   {"x' = 1 - (1 + x)^-3", 3},
                 {"x' = e^x - 1", 1},     {"x' = 2 - 2 exp(-x)", 2}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtOrbit) orbit = orbit_of(cases[i].text, "x=1e-40", 1);
        assert_near(vt_orbit_row(orbit, 1)[0], cases[i].slope * 1e-40, 1e-14);
    }
}

static void test_endings(void)
{
    static const struct {
        const char *text;
        VtEndingKind kind;
        int generation;
    } cases[] = {
        {"x' = x^2\nx(0) = 10", VT_ENDING_OVERFLOW, 9},      {"x' = x - 1\nx(0) = 2 in 0..3", VT_ENDING_NEGATIVE, 3},
        {"x' = 1/(x - 1)\nx(0) = 2", VT_ENDING_DIVISION, 2}, {"x' = ln(x)\nx(0) = 2", VT_ENDING_LOGARITHM, 3},
        {"x' = sqrt(x) - 2\nx(0) = 1", VT_ENDING_ROOT, 2},   {"x' = (x - 2)^0.5\nx(0) = 1", VT_ENDING_POWER, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtOrbit) orbit = orbit_of(cases[i].text, NULL, 50);
        g_assert_cmpint(orbit->ending.kind, ==, cases[i].kind);
        g_assert_cmpint(orbit->ending.generation, ==, cases[i].generation);
        g_assert_cmpuint(orbit->n_rows, ==, cases[i].generation);
    }
    g_autoptr(VtOrbit) vanishing = orbit_of("x' = x^2", "x=0.1", 20), exact = orbit_of("x' = 0 x", NULL, 20);
    g_assert_cmpint(vanishing->underflow.generation, ==, 9);
    g_assert_cmpint(exact->underflow.kind, ==, VT_ENDING_NONE);
}

static char *last_digits(const char *model, const char *values, guint steps, guint digits)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    const char *const *typed = (const char *const *)scenario->typed;
    guint bits = vt_digits_find_precision(scenario->model, scenario->values, typed, steps, digits, NULL);
    g_autoptr(VtPrecise) precise = bits ? vt_precise_new(scenario->model, scenario->values, typed, bits) : NULL;
    for (guint row = 0; precise && row <= steps; row++)
        g_assert_true(vt_precise_next(precise));
    return precise ? vt_digits_print(vt_precise_value(precise, 0), digits) : NULL;
}

static void test_digits(void)
{
    g_autofree char *tiny = last_digits("x' = x^2", "x=0.1", 40, 10);
    g_assert_cmpstr(tiny, ==, "1e-1099511627776");
    g_autofree char *root = last_digits("x' = (x + 2/x)/2", "x=1", 8, 30);
    g_assert_cmpstr(root, ==, "1.41421356237309504880168872421");
    /* Doubling modulo 1 takes a tenth round 0.2, 0.4, 0.8, 0.6, and takes its double to zero. */
    g_autofree char *doubled = last_digits("x' = mod(2x, 1)", "x=0.1", 1000, 12);
    g_assert_cmpstr(doubled, ==, "0.6");
    g_assert_null(last_digits("logistic", "r=4", VT_LIMIT_STEPS, 10));
}

static VtAudit *audit_of(const char *model, const char *values, guint steps)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    g_autoptr(VtOrbit) orbit = vt_orbit_new(scenario->system, scenario->values, steps);
    return vt_audit_new(scenario->system, scenario->values, (const char *const *)scenario->typed, steps, orbit, NULL);
}

static void test_audit(void)
{
    /* At r = 4 an error doubles each generation, so 53 bits last for about 50. */
    g_autoptr(VtAudit) chaos = audit_of("logistic", "r=4", 100), calm = audit_of("logistic", "r=2.8", 100);
    g_assert_cmpint(chaos->horizon, >, 42);
    g_assert_cmpint(chaos->horizon, <, 58);
    g_assert_cmpint(calm->horizon, ==, -1);
    g_autoptr(VtAudit) huge = audit_of("x' = x^2", "x=10", 20);
    assert_near(huge->logarithms[20], 1 << 20, 1e-12);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/orbits/closed-forms", test_closed_forms);
    g_test_add_func("/orbits/small-quantities", test_small_quantities);
    g_test_add_func("/orbits/endings", test_endings);
    g_test_add_func("/orbits/digits", test_digits);
    g_test_add_func("/orbits/audit", test_audit);
    return g_test_run();
}
