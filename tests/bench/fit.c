/* Times fits of Ricker's model to the counts on the command line. fit.py runs this, and reads what it prints. */
#include "analysis/matrices/matrix.h"
#include "support/support.h"

int main(int argc, char **argv)
{
    enum { BATCHES = 15 };
    vt_numerics_init();
    guint rows = (guint)argc - 1;
    g_autofree double *counts = g_new(double, rows);
    for (guint i = 0; i < rows; i++)
        counts[i] = g_ascii_strtod(argv[i + 1], NULL);
    g_autoptr(VtScenario) scenario = scenario_of("ricker", NULL);
    g_autoptr(VtCensus) census =
        vt_census_new(&(VtCensusParts){NULL, NULL, rows, 1, (const char *[]){"P"}, (const double *[]){counts}});
    g_autoptr(VtData) data = (VtData *)vt_data_new(census, scenario->model, NULL, FALSE);
    for (VtFitMethod method = VT_FIT_ONE_STEP; method <= VT_FIT_TRAJECTORY; method++) {
        for (VtSearch search = VT_SEARCH_WIDE; search <= VT_SEARCH_NEAR; search++) {
            guint repeats = search == VT_SEARCH_NEAR ? 200 : 5;
            double best = INFINITY, rss = NAN;
            for (guint batch = 0; batch < BATCHES; batch++) {
                gint64 began = g_get_monotonic_time();
                for (guint i = 0; i < repeats; i++) {
                    const VtFit *fit = vt_fit(scenario->model, data, scenario->values,
                                              &(VtFitPlan){method, .search = search}, NULL, NULL);
                    g_assert_nonnull(fit);
                    rss = fit->rss;
                    vt_fit_unref(fit);
                }
                best = fmin(best, (double)(g_get_monotonic_time() - began) / repeats);
            }
            g_print("%s %s %g %.17g\n", vt_fit_method_key(method), search == VT_SEARCH_NEAR ? "one" : "all", best, rss);
        }
    }
    return 0;
}
