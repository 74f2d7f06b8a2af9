/* Projection matrices and life tables, as spreadsheets save them. */
#include "analysis/linear/linear.h"
#include "open/matrix-file.h"
#include "support/support.h"

static VtScenario *open_text(const char *text, GError **error)
{
    g_autofree char *path = scratch_path("matrix.csv");
    write_scratch("matrix.csv", text, -1);
    return vt_scenario_open_matrix(path, NULL, error);
}

static void test_spellings(void)
{
    static const char *const texts[] = {
        "1,4\n0.5,0\n",
        "1\t4\r\n0,5\t0\r\n",
        "young,old\n1,4\n0.5,0",
        "Mice\n\n;jeunes;âgés\njeunes;1;4\nâgés;0,5;0\n",
        "age,1,2\n1,1,4\n2,0.5,0\n",
        "stage,a,b\n\"a\"\" $x\",1,4\nn,0.5,0\n",
        "age,fecundity,survival\n0,1,0.5\n1,4,0\n",
        "age,fecundity,survival\nyears,eggs,share\n0,1,0.5\n1,4,0\n",
        "Classe;Survie;Fécondité\nA;0,5;1\nB;;4\n",
    };
    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        g_test_message("%s", texts[i]);
        g_autoptr(VtScenario) scenario = open_text(texts[i], &error);
        g_assert_no_error(error);
        g_autoptr(VtLinear) linear = vt_linear_new(scenario->system, scenario->values, FALSE);
        /* λ² = λ + 2. */
        assert_near(linear->growth_rate, 2, 1e-14);
        g_assert_cmpstr(scenario->model->derived[0].name, ==, "total");
    }
}

static void test_faults_are_placed(void)
{
    static const char *const cases[][2] = {
        {"0,1,2\n0.5,0\n0,0.5,0\n", "Row 2 ends at column 2"},
        {"0,1,2\n0.5,0,0.1\n", "must be square"},
        {"0,1\n0.5,few\n", "Row 2, column 2 holds “few”"},
        {"0,1\n-0.5,0\n", "Row 2, column 1"},
        {"age,fecundity,survival\n0,1,1.5\n1,4,0\n", "Row 2, column 3 holds “1.5”: a survival cannot exceed 1"},
        {"3\n", "from 2 to 100 classes"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(open_text(cases[i][0], &error));
        assert_contains(error->message, cases[i][1]);
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/matrices/spellings", test_spellings);
    g_test_add_func("/matrices/faults-are-placed", test_faults_are_placed);
    return g_test_run();
}
