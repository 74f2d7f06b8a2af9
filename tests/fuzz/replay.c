/* Stands in for libFuzzer in the ordinary build: runs a target on seeded mutations of the fixtures. */
#include "fuzz/target.h"

static void test_mutations(void)
{
    static const char *const seeds[] = {"data/models/370-beddington.model", "tests/fixtures/hosts.ode",
                                        "tests/fixtures/version-1.voltine"};
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (guint trial = 0; trial < 1500; trial++) {
        g_autofree char *text = NULL;
        gsize size;
        g_assert_true(
            g_file_get_contents(g_test_get_filename(G_TEST_DIST, seeds[trial % 3], NULL), &text, &size, NULL));
        for (guint changes = trial % 4; changes > 0; changes--)
            text[g_rand_int(random) % size] = text[g_rand_int(random) % size];
        LLVMFuzzerTestOneInput((const guint8 *)text, trial % 5 ? size : g_rand_int(random) % size);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/fuzz/mutations", test_mutations);
    return g_test_run();
}
