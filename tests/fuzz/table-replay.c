/* Stands in for libFuzzer in the ordinary build: runs the table target on seeded mutations of its seeds. */
#include <glib.h>

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

static void test_mutations(gconstpointer name)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autofree char *seed = NULL;
    gsize size;
    g_assert_true(
        g_file_get_contents(g_test_get_filename(G_TEST_DIST, "tests/table/seeds", name, NULL), &seed, &size, NULL));
    for (guint trial = 0; trial < 500; trial++) {
        g_autofree guint8 *bytes = g_memdup2(seed, size);
        for (guint changes = trial % 6; changes > 0; changes--)
            bytes[g_rand_int(random) % size] = bytes[g_rand_int(random) % size];
        LLVMFuzzerTestOneInput(bytes, trial % 5 ? size : g_rand_int(random) % size);
    }
}

int main(int argc, char **argv)
{
    static const char *const seeds[] = {"notes.csv", "dates.txt", "lists.txt", "xlsx.xml", "ods.xml"};
    g_test_init(&argc, &argv, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(seeds); i++) {
        g_autofree char *path = g_strconcat("/fuzz/table/", seeds[i], NULL);
        g_test_add_data_func(path, seeds[i], test_mutations);
    }
    return g_test_run();
}
