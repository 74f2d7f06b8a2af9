/* Age classes and genes. */
#include "analysis/genes/genotypes.h"
#include "analysis/linear/linear.h"
#include "engine/whole.h"
#include "model/life-tables/projection.h"
#include "scenario/shares.h"
#include "support/support.h"
#include "words/sentence.h"

static const double PHI = 1.6180339887498949;

static VtLinear *linear_of(const char *model, const char *values)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    return vt_linear_new(scenario->system, scenario->values, TRUE);
}

static void test_recognition(void)
{
    g_autoptr(VtLinear) typed = linear_of("m = 2 (x + y/4)\nx' = exp(r) m\ny' = x\nr = 0", NULL);
    g_assert_cmpfloat(typed->matrix[0], ==, 2);
    g_assert_cmpfloat(typed->matrix[1], ==, 0.5);
    static const char *const others[] = {"x' = x + 1", "x' = x y\ny' = x", "x' = n x", "x' = abs(x)", "ricker"};
    for (guint i = 0; i < G_N_ELEMENTS(others); i++)
        g_assert_null(linear_of(others[i], NULL));
}

static void test_binet(void)
{
    g_autoptr(VtLinear) linear = linear_of("fibonacci", NULL);
    assert_near(linear->growth_rate, PHI, 1e-14);
    assert_near(linear->stable_structure[1], 1 / PHI, 1e-13);
    assert_near(linear->damping_ratio, PHI * PHI, 1e-13);
    const GArray *adults = linear->closed_forms->terms[1];
    g_assert_cmpuint(adults->len, ==, 2);
    assert_near(g_array_index(adults, VtTerm, 0).cosine, 1 / sqrt(5), 1e-13);
    assert_near(g_array_index(adults, VtTerm, 1).cosine, -1 / sqrt(5), 1e-13);
    assert_near(g_array_index(adults, VtTerm, 1).angle, G_PI, 1e-15);
}

static void test_three_classes(void)
{
    g_autoptr(VtLinear) linear = linear_of("three-classes", NULL);
    assert_near(linear->growth_rate, (1 + cbrt(73 + 6 * sqrt(87)) + cbrt(73 - 6 * sqrt(87))) / 6, 1e-14);
    assert_near(linear->recurrence[0], 0.5, 1e-13);
    assert_near(linear->recurrence[1], 1, 1e-13);
    assert_near(linear->recurrence[2], 0.5, 1e-13);
    /* One birth as an adult, and 1 + χ + χ² + … as a parent. */
    assert_near(linear->net_reproductive_rate, 3, 1e-13);
}

static void test_repeated_and_zero_roots(void)
{
    /* y = 2ⁿ and x = n 2ⁿ⁻¹. */
    g_autoptr(VtLinear) repeated = linear_of("x' = 2x + y\ny' = 2y", "x=0 y=1");
    g_assert_cmpuint(repeated->closed_forms->terms[0]->len, ==, 1);
    VtTerm term = g_array_index(repeated->closed_forms->terms[0], VtTerm, 0);
    g_assert_cmpuint(term.power, ==, 1);
    assert_near(term.modulus, 2, 1e-12);
    assert_near(term.cosine, 0.5, 1e-12);
    /* In a Jordan block, the left and right eigenvectors are at right angles. */
    g_assert_null(repeated->reproductive_value);
    g_autoptr(VtLinear) lower = linear_of("x' = 2x\ny' = x + 2y", NULL);
    g_assert_null(lower->reproductive_value);

    /* The squares, whose root 1 is triple. */
    g_autoptr(VtLinear) squares = linear_of("u(n+3) = 3u(n+2) - 3u(n+1) + u(n)\nu(0) = 0\nu(1) = 1\nu(2) = 4", NULL);
    assert_near(squares->growth_rate, 1, 1e-14);
    g_assert_cmpuint(squares->closed_forms->terms[0]->len, ==, 1);
    g_assert_cmpuint(g_array_index(squares->closed_forms->terms[0], VtTerm, 0).power, ==, 2);
    /* The roots 1.001, 1 and 0.5 are near, and not the same. */
    g_autoptr(VtLinear) near = linear_of("u(n+3) = 2.501u(n+2) - 2.0015u(n+1) + 0.5005u(n)", NULL);
    assert_near(near->growth_rate, 1.001, 1e-10);

    /* From the first generation on, x = y = 2ⁿ⁺¹. */
    g_autoptr(VtLinear) singular = linear_of("x' = x + y\ny' = x + y", "x=3 y=1");
    assert_near(vt_terms_evaluate(singular->closed_forms->terms[0], 5, 1), 64, 1e-12);
    assert_near(vt_terms_evaluate(singular->closed_forms->terms[0], 0, 1), 3, 1e-12);
}

static void test_cycling_and_ambiguous_structures(void)
{
    /* Bernardelli's beetles. */
    g_autoptr(VtLinear) beetles = linear_of("a' = 6 c\nb' = a/2\nc' = b/3", NULL);
    assert_near(beetles->growth_rate, 1, 1e-14);
    g_assert_cmpuint(beetles->period, ==, 3);
    assert_near(beetles->stable_structure[0], 0.6, 1e-13);
    g_autoptr(VtLinear) apart = linear_of("x' = 2x\ny' = 2y", NULL);
    g_assert_true(apart->ambiguous);
    g_assert_null(apart->stable_structure);
}

static VtProjection *random_projection(guint count)
{
    VtProjection *projection = vt_projection_new_template(count);
    for (guint class = 0; class < count; class ++) {
        g_autofree char *survival = g_strdup_printf("0.%d", g_test_rand_int_range(40, 99)),
                        *fecundity = g_strdup_printf("1.%d", g_test_rand_int_range(10, 99));
        vt_projection_set(vt_projection_survival(projection, class), survival);
        vt_projection_set(&projection->cells[0][class], fecundity);
    }
    return projection;
}

static void test_random_life_tables(void)
{
    static const guint sizes[] = {2, 3, 5, 8, 12, VT_LIMIT_CLASSES};
    for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
        guint n = sizes[i];
        g_autoptr(VtProjection) projection = random_projection(n);
        g_autofree char *text = vt_projection_write(projection, TRUE, NULL);
        g_autoptr(VtScenario) scenario = scenario_of(text, NULL);
        g_autoptr(VtProjection) again = vt_projection_from_model(scenario->model);
        g_assert_true(vt_projection_is_life_table(again));
        g_assert_cmpstr(again->cells[n - 1][n - 2], ==, projection->cells[n - 1][n - 2]);

        g_autoptr(VtLinear) linear = vt_linear_new(scenario->system, scenario->values, TRUE);
        double elasticity = 0, births = 0;
        for (guint j = 0; j < n * n; j++)
            elasticity += linear->elasticity[j];
        for (guint j = 0; j < n; j++)
            births += linear->matrix[j] * linear->stable_structure[j];
        assert_near(elasticity, 1, 1e-10);
        assert_near(births, linear->growth_rate * linear->stable_structure[0], 1e-10);
        g_autoptr(VtOrbit) orbit = orbit_of(text, NULL, 20);
        if (n <= 12)
            assert_near(vt_terms_evaluate(linear->closed_forms->terms[0], 20, 1), vt_orbit_row(orbit, 20)[0], 1e-7);
    }
}

static void test_whole_numbers(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("fibonacci", NULL), halves = scenario_of("three-classes", NULL);
    g_assert_true(vt_orbit_is_whole(scenario->model, scenario->values));
    g_assert_false(vt_orbit_is_whole(halves->model, halves->values));
    g_autoptr(GPtrArray) digits = vt_whole_orbit(scenario->model, scenario->values, NULL, 200, NULL);
    /* F(200), from OEIS A000045. */
    g_assert_cmpstr(digits->pdata[200 * 3 + 1], ==, "280571172992510140037611932413038677189525");
}

static void test_genotypes_sum_to_one(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("hardy-weinberg", NULL);
    for (guint i = 0; i < 200; i++) {
        guint slider = (guint)g_test_rand_int_range(0, 3);
        double value = g_test_rand_int_range(0, 11) / 10.0;
        vt_scenario_set_value(scenario, slider, value);
        vt_scenario_balance(scenario, slider);
        g_assert_cmpfloat(scenario->values[slider], ==, value);
        assert_near(scenario->values[0] + scenario->values[1] + scenario->values[2], 1, 1e-12);
        g_assert_cmpfloat(fmin(scenario->values[0], fmin(scenario->values[1], scenario->values[2])), >=, 0);
    }
}

static void test_allele_is_conserved(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("hardy-weinberg", NULL);
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    g_autofree char *sentence = vt_sentence(study);
    assert_contains(sentence, "form a curve");
    assert_contains(sentence, "<i>p</i> is conserved");
    g_assert_cmpuint(study->equilibria->list->len, ==, 1);
    g_autoptr(VtOrbit) orbit = orbit_of("hardy-weinberg", NULL, 5000);
    assert_near(vt_orbit_row(orbit, 5000)[1], 0.48, 1e-11);
}

static void test_counts(void)
{
    /* Ford's scarlet tiger moths (Ecological Genetics, 1971). */
    VtGenotypeTest moths = vt_genotypes_test((guint[]){1469, 138, 5});
    assert_near(moths.p, 3076.0 / 3224, 1e-15);
    assert_near(moths.chi_square, 0.83, 0.01);
    /* Of the three ways to pair AAaa, one gives no heterozygote. */
    assert_near(vt_genotypes_test((guint[]){1, 0, 1}).exact_p_value, 1.0 / 3, 1e-13);
    VtGenotypeTest fixed = vt_genotypes_test((guint[]){9, 0, 0});
    g_assert_cmpfloat(fixed.exact_p_value, ==, 1);
    g_assert_cmpfloat(fixed.chi_square, ==, 0);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/structure/recognition", test_recognition);
    g_test_add_func("/structure/binet", test_binet);
    g_test_add_func("/structure/three-classes", test_three_classes);
    g_test_add_func("/structure/repeated-and-zero-roots", test_repeated_and_zero_roots);
    g_test_add_func("/structure/cycling-and-ambiguous-structures", test_cycling_and_ambiguous_structures);
    g_test_add_func("/structure/random-life-tables", test_random_life_tables);
    g_test_add_func("/structure/whole-numbers", test_whole_numbers);
    g_test_add_func("/structure/genotypes-sum-to-one", test_genotypes_sum_to_one);
    g_test_add_func("/structure/allele-is-conserved", test_allele_is_conserved);
    g_test_add_func("/structure/counts", test_counts);
    return g_test_run();
}
