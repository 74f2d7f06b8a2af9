/* A folder includes only those before it, figure/ includes none, and only app/ includes GTK. What is specific to
 * a system or to a processor has one home each. */
#include "support/support.h"

static const char *const folders[] = {"model", "engine", "table", "analysis", "scenario", "figure",
                                      "views", "lesson", "open",  "cli",      "app"};

static guint rank_of(const char *folder)
{
    guint rank = 0;
    while (rank < G_N_ELEMENTS(folders) && !g_str_equal(folders[rank], folder))
        rank++;
    g_assert_cmpuint(rank, <, G_N_ELEMENTS(folders));
    return rank;
}

static const struct {
    const char *home, *pattern;
} specifics[] = {
    {"model/platform.c",
     "#include <(sys/|linux/|(unistd|fcntl|malloc|pthread|sched|signal|dirent|dlfcn|poll|strings|glib-unix)\\.h)|"
     "\"/(proc|dev|sys)/|\\b(_GNU_SOURCE|__linux__|__GLIBC__)\\b|"
     "(?<![\\w>.])(fileno|flock|fstat|fsync|getpid|isatty|mallopt|memmem|mmap|posix_\\w+|realpath|sysconf)\\("},
    {"engine/simd.h",
     "intrin\\.h|arm_neon\\.h|\\b(__x86_64__|__i386__|__aarch64__|__AVX|__SSE|__builtin_cpu_|__builtin_ia32_|"
     "_mm\\d*_|__asm|Sleef_)"},
};

/* A pattern must also be found at home, which shows that it can find something. */
static void check_specifics(const char *path, const char *text)
{
    for (guint i = 0; i < G_N_ELEMENTS(specifics); i++)
        if (g_regex_match_simple(specifics[i].pattern, text, 0, 0) != g_str_has_suffix(path, specifics[i].home))
            g_error("%s: %s, and no other file, must match %s", path, specifics[i].home, specifics[i].pattern);
}

static guint check_file(const char *folder, const char *path)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    if (!g_str_equal(folder, "app") && g_regex_match_simple("#include <(gtk|gdk/|adwaita)", text, 0, 0))
        g_error("%s includes GTK", path);
    check_specifics(path, text);
    g_autoptr(GRegex) include = g_regex_new("#include \"(\\w+)/", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    guint count = 0;
    for (g_regex_match(include, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL), count++) {
        g_autofree char *used = g_match_info_fetch(match, 1);
        if (rank_of(used) > rank_of(folder) || (g_str_equal(folder, "figure") && !g_str_equal(used, folder)))
            g_error("%s includes %s/", path, used);
    }
    return count;
}

static void test_order(void)
{
    guint includes = 0;
    for (guint i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autoptr(GDir) files = g_dir_open(g_test_get_filename(G_TEST_DIST, "src", folders[i], NULL), 0, NULL);
        for (const char *name; files && (name = g_dir_read_name(files));)
            includes += check_file(folders[i], g_test_get_filename(G_TEST_DIST, "src", folders[i], name, NULL));
    }
    g_assert_cmpuint(includes, >, 100);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/layers/order", test_order);
    return g_test_run();
}
