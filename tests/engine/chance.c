/* Random draws follow their laws, and drift follows Wright and Fisher's theory. Each bound is some four standard
 * errors. */
#include "model/graph/random.h"
#include "support/support.h"
#include "words/sentence.h"

#include <gsl/gsl_cdf.h>

static VtEnsemble *ensemble_of(const char *model, const char *values, guint replicates, guint steps)
{
    g_autoptr(VtScenario) scenario = scenario_of(model, values);
    return vt_ensemble_new(scenario->system, scenario->values, 7, replicates, steps, NULL);
}

static void test_moments(void)
{
    enum { RUNS = 4000 };
    static const struct {
        const char *draw;
        double mean, variance;
    } laws[] = {{"uniform()", 0.5, 1.0 / 12},         {"normal()", 0, 1},
                {"normal() - normal()", 0, 2},        {"poisson(0.5)", 0.5, 0.5},
                {"poisson(200)", 200, 200},           {"poisson(1e15)", 1e15, 1e15},
                {"binomial(10, 0.9)", 9, 0.9},        {"binomial(1000, 0.3)", 300, 210},
                {"binomial(1e9, 1e-7)", 100, 100},    {"binomial(1e12, 1e-10)", 100, 100},
                {"binomial(1e12, 0.5)", 5e11, 2.5e11}};
    for (guint i = 0; i < G_N_ELEMENTS(laws); i++) {
        g_autofree char *text = g_strdup_printf("x' = %s - %.17g\nsquare = x^2", laws[i].draw, laws[i].mean);
        g_autoptr(VtEnsemble) ensemble = ensemble_of(text, NULL, RUNS, 1);
        g_assert_cmpfloat(fabs(vt_ensemble_at(ensemble, 1, 0)->mean), <, 4 * sqrt(laws[i].variance / RUNS));
        assert_near(vt_ensemble_at(ensemble, 1, 1)->mean, laws[i].variance, 8 / sqrt(RUNS));
    }
}

static void test_draws_are_quantiles(void)
{
    for (guint i = 0; i < 500; i++) {
        double key = vt_random_mix(1, i), chance = vt_random_uniform(key), p = (i + 0.5) / 500;
        guint count = (guint)vt_random_poisson(key, 10 + i), successes = (guint)vt_random_binomial(key, 300, p);
        g_assert_true(gsl_cdf_poisson_P(count - 1, 10 + i) < chance && chance <= gsl_cdf_poisson_P(count, 10 + i));
        g_assert_cmpfloat(chance, <=, gsl_cdf_binomial_P(successes, p, 300));
        g_assert_true(successes == 0 || gsl_cdf_binomial_P(successes - 1, p, 300) < chance);
        /* So a drag never moves a draw backward, even from one method to the next. */
        g_assert_cmpfloat(vt_random_poisson(key, 9999.9), <=, vt_random_poisson(key, 10000.1));
    }
}

static void test_one_draw_for_a_name(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("z = normal()\nx' = z\ny' = z - z", NULL);
    g_autoptr(VtOrbit) orbit = vt_orbit_sample(scenario->system, scenario->values, 5, 1, 0);
    for (guint row = 1; row <= 5; row++) {
        g_assert_cmpfloat(vt_orbit_row(orbit, row)[0], ==, vt_orbit_row(orbit, row - 1)[2]);
        g_assert_cmpfloat(vt_orbit_row(orbit, row)[0], !=, vt_orbit_row(orbit, row)[2]);
        g_assert_cmpfloat(vt_orbit_row(orbit, row)[1], ==, 0);
    }
}

static void test_impossible_arguments(void)
{
    static const struct {
        const char *model;
        VtEndingKind kind;
    } cases[] = {{"x' = poisson(1.5 - n)", VT_ENDING_MEAN},
                 {"x' = binomial(5, 0.6 n)", VT_ENDING_PROBABILITY},
                 {"x' = binomial(1 - n, 0.5)", VT_ENDING_TRIALS},
                 {"x' = binomial(5 / max(n, 1), 0.5)", VT_ENDING_TRIALS}};
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(VtEnsemble) ensemble = ensemble_of(cases[i].model, NULL, 3, 10);
        g_assert_cmpint(ensemble->ending.kind, ==, cases[i].kind);
        g_assert_cmpint(ensemble->ending.generation, ==, 3);
        g_assert_true(ensemble->n_rows == 3 && ensemble->stopped[2] == 0 && ensemble->stopped[3] == 3);
    }
}

static void test_drift(void)
{
    enum { RUNS = 10000, STEPS = 120 };
    g_autoptr(VtEnsemble) ensemble = ensemble_of("drift", "N=5 p=0.3", RUNS, STEPS);
    g_assert_cmpfloat_with_epsilon(vt_ensemble_at(ensemble, STEPS, 0)->at_one, 0.3, 4 * sqrt(0.21 / RUNS));
    g_assert_cmpfloat_with_epsilon(vt_ensemble_at(ensemble, STEPS, 0)->at_zero, 0.7, 4 * sqrt(0.21 / RUNS));
    /* Heterozygosity lies between 0 and ½, so its deviation is at most ¼. */
    for (guint row = 0; row <= 30; row++)
        g_assert_cmpfloat_with_epsilon(vt_ensemble_at(ensemble, row, 1)->mean, 0.42 * pow(1 - 1 / 10.0, row),
                                       1 / sqrt(RUNS));
}

static void test_threads(void)
{
    vt_pool_limit_threads(1);
    g_autoptr(VtEnsemble) one = ensemble_of("noisy-ricker", NULL, 2000, 40);
    vt_pool_limit_threads(0);
    g_autoptr(VtEnsemble) all = ensemble_of("noisy-ricker", NULL, 2000, 40);
    g_assert_cmpmem(one->summaries, 41 * sizeof(VtSummary), all->summaries, 41 * sizeof(VtSummary));
    /* ln P₁ is normal, with the mean ln 2 + 0.8 (1 − 2/10) and the deviation 0.2. */
    assert_near(vt_ensemble_at(all, 1, 0)->quantiles[VT_QUANTILE_95], 2 * exp(0.64 + 0.2 * 1.6449), 0.04);
}

static void test_analysis_is_of_the_mean(void)
{
    g_autoptr(VtScenario) scenario = scenario_of("noisy-ricker", "r=1.5 sigma=0.5");
    g_autoptr(VtStudy) study = vt_study_new_refined(scenario);
    assert_near(study->followed->eigenvalues[0].re, 1 - 1.5, 1e-12);
    g_assert_cmpint(study->horizon, ==, -1);
    g_autofree char *sentence = vt_sentence(study);
    assert_contains(sentence, "at its mean");
}

static void test_commands(void)
{
    g_auto(Outcome) first = run_voltine("run drift --seed 1"), second = run_voltine("run drift --seed 2");
    g_assert_cmpstr(first.out, !=, second.out);
    g_auto(Outcome) runs = run_voltine("run drift --start p=1 --replicates 5 --steps 0");
    g_assert_cmpstr(runs.out, ==,
                    "n,p,heterozygosity,p.q05,p.q25,p.q50,p.q75,p.q95,p.extinct,p.fixed,runs.stopped\n"
                    "0,1,0,1,1,1,1,1,0,1,0\n");
    g_auto(Outcome) analysis = run_voltine("analyze noisy-ricker");
    assert_contains(analysis.out, "\"draws\": \"mean\"");
    g_auto(Outcome) digits = run_voltine("run drift --digits 30"), many = run_voltine("run drift --replicates 10001");
    g_assert_true(digits.status == 2 && many.status == 2);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/chance/moments", test_moments);
    g_test_add_func("/chance/draws-are-quantiles", test_draws_are_quantiles);
    g_test_add_func("/chance/one-draw-for-a-name", test_one_draw_for_a_name);
    g_test_add_func("/chance/impossible-arguments", test_impossible_arguments);
    g_test_add_func("/chance/drift", test_drift);
    g_test_add_func("/chance/threads", test_threads);
    g_test_add_func("/chance/analysis-is-of-the-mean", test_analysis_is_of_the_mean);
    g_test_add_func("/chance/commands", test_commands);
    return g_test_run();
}
