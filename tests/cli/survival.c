/* A full disk, a kill, and input without end: nothing is lost, and the refusal names the limit. */
#include "support/support.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

/* The kernel refuses to let a file grow, as a full disk does. Unless its signal is ignored, it kills the writer. */
static void limit_files(gpointer ignored)
{
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){300, 300});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    (void)signal(SIGXFSZ, ignored ? SIG_IGN : SIG_DFL);
}

static void test_interrupted_writes(void)
{
    static const char *const outputs[][2] = {
        {"--save", "old.voltine"}, {"-o", "old.png"}, {"-o", "old.svg"}, {"-o", "old.gif"}, {"-o", "old.csv"}};
    for (guint i = 0; i < 2 * G_N_ELEMENTS(outputs); i++) {
        const char *flag = outputs[i / 2][0], *name = outputs[i / 2][1];
        g_autofree char *path = scratch_path(name), *complaint = NULL;
        const char *argv[] = {g_test_get_filename(G_TEST_BUILT, "src", "voltine", NULL),
                              i < 2 ? "run" : "plot",
                              "ricker",
                              flag,
                              path,
                              i < 2 ? NULL : "--view=trajectory",
                              "--size=100x100",
                              NULL};
        int status;
        write_scratch(name, "precious", -1);
        g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, limit_files,
                                   GUINT_TO_POINTER(i % 2), NULL, &complaint, &status, NULL));
        g_assert_cmpint(i % 2 ? WEXITSTATUS(status) : WTERMSIG(status), ==, i % 2 ? 1 : SIGXFSZ);
        if (i % 2)
            assert_contains(complaint, name);
        g_autofree char *content = read_scratch(name);
        g_assert_cmpstr(content, ==, "precious");
    }
}

static void test_endless_input(void)
{
    static const char *const cases[][3] = {
        {"endless.model", "run endless.model", "1 MiB"},      {"endless.ode", "run endless.ode", "1 MiB"},
        {"endless.voltine", "run endless.voltine", "100 MB"}, {"endless.png", "run endless.png", "250 MB"},
        {"endless.csv", "fit ricker endless.csv", "100 MB"},  {"endless.xlsx", "run --matrix endless.xlsx", "100 MB"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = scratch_path(cases[i][0]);
        g_assert_cmpint(symlink("/dev/zero", path), ==, 0);
        g_auto(Outcome) outcome = run_voltine(cases[i][1]);
        g_assert_cmpint(outcome.status, ==, 2);
        assert_contains(outcome.err, cases[i][2]);
    }
}

/* Each line of a page's code that begins with the program's name is run, from a folder like the checkout. */
static void run_page(const char *page, guint *count)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(page, &text, NULL, NULL));
    g_autoptr(GRegex) command = g_regex_new(
        "^(?:    |\\$ |build/src/)?voltine ((?:run|analyze|scan|plot|fit|genotypes) (?![A-Z]).*)\n((?:[^`\n].*\n)*)",
        G_REGEX_MULTILINE, 0, NULL);
    for (const char *line = text; line; line = strchr(line + 1, '\n')) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(command, line + (*line == '\n'), G_REGEX_MATCH_ANCHORED, &match))
            continue;
        g_autofree char *words = g_match_info_fetch(match, 1), *shown = g_match_info_fetch(match, 2);
        g_autofree char *small = g_strconcat(words, g_str_has_prefix(words, "plot") ? " --size 160x100" : "", NULL);
        g_auto(Outcome) outcome = run_voltine(small);
        if (outcome.status != 0 || (line[1] == '$' && !g_str_equal(outcome.out, shown)))
            g_test_fail_printf("%s: %s: %s%s", page, words, outcome.err, outcome.out);
        ++*count;
    }
}

static void test_commands_in_the_docs(void)
{
    g_autofree char *data = scratch_path("data");
    g_assert_cmpint(symlink(g_test_get_filename(G_TEST_DIST, "data", NULL), data), ==, 0);
    guint count = 0;
    run_page(g_test_get_filename(G_TEST_DIST, "README.md", NULL), &count);
    g_autoptr(GDir) pages = g_dir_open(g_test_get_filename(G_TEST_DIST, "docs", NULL), 0, NULL);
    for (const char *name; (name = g_dir_read_name(pages));)
        if (g_str_has_suffix(name, ".md"))
            run_page(g_test_get_filename(G_TEST_DIST, "docs", name, NULL), &count);
    g_assert_cmpuint(count, >=, 9);
    g_unlink(data);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/survival/interrupted-writes", test_interrupted_writes);
    g_test_add_func("/survival/endless-input", test_endless_input);
    g_test_add_func("/survival/commands-in-the-docs", test_commands_in_the_docs);
    return g_test_run();
}
