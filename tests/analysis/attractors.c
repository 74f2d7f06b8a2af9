/* The long run, against closed forms and published values. */
#include "support/support.h"

static VtAttractor *find(const char *model, const char *values)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    return vt_attractor_find(scenario->system, scenario->values, VT_EFFORT_THOROUGH, NULL);
}

/* The logistic map flips at 3, 1 + √6, 3.54409 and 3.56441, and its cycle of 3 is born at 1 + √8. */
static void test_periods_beside_bifurcations(void)
{
    static const struct {
        const char *model, *values;
        guint period;
    } cases[] = {{"ricker", "r=1.999", 1},    {"ricker", "r=1.99999", 1},  {"ricker", "r=2.001", 2},
                 {"logistic", "r=3", 1},      {"logistic", "r=3.4494", 2}, {"logistic", "r=3.4496", 4},
                 {"logistic", "r=3.545", 8},  {"logistic", "r=3.565", 16}, {"logistic", "r=3.8285", 3},
                 {"quadratic-decay", NULL, 1}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtAttractor) attractor = find(cases[i].model, cases[i].values);
        g_test_message("%s %s", cases[i].model, cases[i].values);
        g_assert_nonnull(attractor->cycle);
        g_assert_cmpuint(attractor->cycle->period, ==, cases[i].period);
    }
}

static void test_multiplier(void)
{
    g_autoptr(VtAttractor) attractor = find("logistic", "r=3.2");
    assert_near(attractor->cycle->eigenvalues[0].re, 4 + 2 * 3.2 - 3.2 * 3.2, 1e-9);
    assert_near(attractor->lyapunov[0], log(0.16) / 2, 1e-9);
}

/* Hénon's exponents are from Sprott (2003), Chaos and Time-Series Analysis. */
static void test_exponents(void)
{
    g_autoptr(VtAttractor) logistic = find("logistic", "r=4"), henon = find("henon", NULL);
    assert_near(logistic->lyapunov[0], G_LN2, 1e-3);
    assert_near(henon->lyapunov[0], 0.41922, 1e-2);
    assert_near(henon->lyapunov[0] + henon->lyapunov[1], log(0.3), 1e-9);
}

static void test_fates(void)
{
    static const struct {
        const char *model, *values;
        VtFate fate;
    } cases[] = {{"x' = 0.6x - 0.8y\ny' = 0.8x + 0.6y", NULL, VT_FATE_QUASIPERIODIC},
                 {"x' = x + 1", NULL, VT_FATE_UNBOUNDED},
                 {"malthus", "r=0.0001", VT_FATE_UNBOUNDED},
                 {"logistic", "r=4.1", VT_FATE_OUT_OF_DOMAIN},
                 {"x' = sqrt(x) - 1", NULL, VT_FATE_OUT_OF_DOMAIN},
                 {"logistic", "r=3.7", VT_FATE_CHAOS},
                 {"x' = mod(2x, 1)\nx(0) = 1/pi", NULL, VT_FATE_CHAOS},
                 {"x' = mod(x + sqrt(2), 1)", NULL, VT_FATE_QUASIPERIODIC},
                 {"x' = y\ny' = (2 + y)/x\nx(0) = 1\ny(0) = 3", NULL, VT_FATE_QUASIPERIODIC},
                 {"ricker", "r=5.5", VT_FATE_CHAOS},
                 {"x' = sin(n)", NULL, VT_FATE_UNDECIDED}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtAttractor) attractor = find(cases[i].model, cases[i].values);
        g_assert_cmpstr(vt_fate_key(attractor->fate), ==, vt_fate_key(cases[i].fate));
    }
}

static void assert_cycle(const VtAttractor *attractor, guint period, double point, double tolerance)
{
    g_assert_nonnull(attractor->cycle);
    g_assert_cmpuint(attractor->cycle->period, ==, period);
    g_assert_cmpint(attractor->fate, ==, period == 1 ? VT_FATE_EQUILIBRIUM : VT_FATE_CYCLE);
    double nearest = INFINITY;
    for (guint i = 0; i < period; i++)
        nearest = fmin(nearest, fabs(vt_cycle_point(attractor->cycle, i)[0] - point));
    g_assert_cmpfloat(nearest, <=, tolerance);
}

/* Each gives one point of the cycle. 3 has order 100 modulo 1000, and Gauss found the mean of 1 and √2. */
static void test_limits(void)
{
    const struct {
        const char *model;
        guint period;
        double point;
    } cases[] = {
        {"x' = 2 min(x, 1 - x)\nx(0) = 0.4", 2, 0.8},
        {"x' = 1 - abs(1 - 2x)\nx(0) = 2/7", 3, 6.0 / 7},
        {"x' = mod(3x, 1)\nx(0) = 0.123", 100, 0.369},
        {"x' = mod(10x, 1)\nx(0) = 0.123", 1, 0},
        {"x' = 3x - 0.2\nx(0) = 0.1", 1, 0.1},
        {"x' = 4x (1 - x)\nx(0) = sin(pi/5)^2", 2, (5 + sqrt(5)) / 8},
        {"x' = if(x < 1, (x + 1)/2, 0)\nx(0) = 0", 1, 1},
        {"x' = x - x^5\nx(0) = 0.5", 1, 0},
        {"x' = x + 1e-7 x (1 - x)\nx(0) = 0.1", 1, 1},
        {"x' = (x + y)/2\ny' = sqrt(x y)\nx(0) = 1\ny(0) = sqrt(2)", 1, 1.1981402347355922},
        {"x' = 0.9x + 0.2y\ny' = 0.1x + 0.8y\nx(0) = 1\ny(0) = 0", 1, 2.0 / 3},
        {"x' = y\ny' = (1 + y)/x\nx(0) = 1\ny(0) = 2", 5, 3},
        {"x' = (3 + cos(pi n)) x/(1 + x)\nx(0) = 1", 2, 7.0 / 5},
        {"x' = (0.5 + 0.2 cos(pi n)) x\nx(0) = 1", 1, 0},
        {"x' = x + 1/(n + 1)^2\nx(0) = 0", 1, G_PI * G_PI / 6},
        {"x' = x + (-1)^n/(n + 1)\nx(0) = 0", 1, G_LN2},
        {"x' = sin(n)/(n + 1)", 1, 0},
        {"x' = (-1)^n (1 + 1/(n + 1))", 2, -1},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i].model);
        g_autoptr(VtAttractor) attractor = find(cases[i].model, NULL);
        assert_cycle(attractor, cases[i].period, cases[i].point, 1e-9);
    }
}

/* Over both seasons the map is 8x/(1 + 5x), whose slope at 7/5 is 1/8. */
static void test_seasons_have_an_exponent(void)
{
    g_autoptr(VtAttractor) attractor = find("x' = (3 + cos(pi n)) x/(1 + x)\nx(0) = 1", NULL);
    g_assert_cmpuint(attractor->season, ==, 2);
    assert_near(attractor->lyapunov[0], -log(8) / 2, 1e-9);
}

static void test_headings(void)
{
    static const struct {
        const char *model;
        VtHeading heading;
    } cases[] = {{"x' = x^2\nx(0) = -3", VT_HEADING_UP},
                 {"x' = x - 1\nx(0) = 50000", VT_HEADING_DOWN},
                 {"x' = -2x\nx(0) = 1", VT_HEADING_SWINGING},
                 {"x' = x + (x - 1)^3\nx(0) = 0.9", VT_HEADING_DOWN},
                 {"x' = x + 1/(n + 1)", VT_HEADING_UP},
                 {"x' = x + exp(-x)", VT_HEADING_UP},
                 {"x' = x - 0.3y\ny' = 0.3x + y", VT_HEADING_SWINGING}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtAttractor) attractor = find(cases[i].model, NULL);
        g_assert_cmpint(attractor->fate, ==, VT_FATE_UNBOUNDED);
        g_assert_cmpint(attractor->heading, ==, cases[i].heading);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/attractors/periods-beside-bifurcations", test_periods_beside_bifurcations);
    g_test_add_func("/attractors/multiplier", test_multiplier);
    g_test_add_func("/attractors/exponents", test_exponents);
    g_test_add_func("/attractors/fates", test_fates);
    g_test_add_func("/attractors/limits", test_limits);
    g_test_add_func("/attractors/seasons-have-an-exponent", test_seasons_have_an_exponent);
    g_test_add_func("/attractors/headings", test_headings);
    return g_test_run();
}
