/* The program as a script sees it. */
#include "support/support.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

static void assert_prints(const char *line, const char *expected)
{
    g_auto(Outcome) outcome = run_voltine(line);
    g_assert_cmpint(outcome.status, ==, 0);
    assert_contains(outcome.out, expected);
}

static void assert_fails(const char *line, int status, const char *cause)
{
    g_auto(Outcome) outcome = run_voltine(line);
    g_assert_cmpint(outcome.status, ==, status);
    g_assert_cmpstr(outcome.out, ==, "");
    assert_contains(outcome.err, cause);
}

static void test_help(void)
{
    assert_fails("rn ricker", 2, "no command “rn”");
    assert_prints("--help", "analyze");
    assert_prints("plot --help", "--theme");
    assert_prints("--version", "voltine 0.");
    assert_prints("models", "\nricker\tRicker\n");
}

static void test_run(void)
{
    assert_prints("run -e \"x' = 2x\" -e 'half = x/2' -e 'c = 2 k' --set k=1 --start x=0,5 --steps 2",
                  "n,x,half\n0,0.5,0.25\n1,1,0.5\n2,2,1\n");
    assert_prints("run -e 'u(n+2) = u(n+1) + u(n)' --start 'u(1)=1' --steps 3", "n,u\n1,1\n2,1\n3,2\n4,3\n");
    assert_prints("run -e 'u(n+2) = u(n+1) + u(n)' --start u=2 --steps 2", "n,u\n0,2\n1,2\n2,4\n");
    assert_prints("run malthus --preset decline --steps 1", "1,80\n");
    assert_prints("run -e \"x' = x/3\" --start x=1 --steps 1 --digits 20", "1,0.33333333333333333333\n");
    assert_prints("LC_ALL=C run -e \"α' = β α\" --set β=2 --start alpha=1 --steps 1", "n,alpha\n0,1\n1,2\n");
    g_auto(Outcome) ended = run_voltine("run -e \"x' = x - 1\" -e 'x(0) = 1 in 0..2' --steps 9");
    g_assert_cmpint(ended.status, ==, 0);
    g_assert_cmpstr(ended.out, ==, "n,x\n0,1\n1,0\n");
    assert_contains(ended.err, "generation 2, x would be negative");
    g_auto(Outcome) cut = run_voltine("run -e \"x' = x/2\" --steps 100001 --save long.voltine");
    assert_contains(cut.out, "\n100001,0\n");
    assert_contains(cut.err, "only 100000 generations");
}

static void test_ambiguous_tables(void)
{
    write_scratch("marks.csv", "year\tcount\n1\t1,000\n2\t2,000\n3\t4,000\n4\t8,000\n", -1);
    assert_fails("fit malthus marks.csv", 2, "1,000");
    assert_prints("fit malthus marks.csv --decimal comma --method trajectory", "\"value\": 1,");
    write_scratch("dates.csv", "date,count\n01/01/2001,1\n01/02/2001,2\n01/04/2001,8\n01/05/2001,16\n", -1);
    assert_prints("fit malthus dates.csv --dates day", "\"observations\": 2,");
    write_scratch("rows.csv", "year,1,2,3,4\ncount,1,2,4,8\n", -1);
    assert_prints("fit malthus rows.csv --series-in rows --time year", "\"observations\": 3,");
    /* Growth that quickens with density needs a negative r or a negative K. */
    write_scratch("quickening.csv", "10\n10.6\n11\n12.1\n12.8\n14.4\n15.7\n18.2\n20.9\n", -1);
    g_auto(Outcome) negative = run_voltine("fit ricker quickening.csv");
    assert_contains(negative.err, "r is negative");
    write_scratch("quickening.csv", "10\n11.7\n13.6\n16.3\n19.5\n24\n30.1\n39.5\n", -1);
    assert_fails("fit ricker quickening.csv", 1, "cannot produce these data");
}

static void test_analyze(void)
{
    assert_prints("analyze ricker --set r=1.5",
                  "\"state\": {\"P\": 10},\n      \"stability\": \"stable\",\n      \"jacobian\": [[-0.5");
    assert_prints("analyze logistic --set r=2", "\"lyapunov\": [null]");
    assert_prints("analyze logistic --set r=3.2 --period 2", "\"cycles\": [\n");
    assert_prints("analyze malthus --set r=0", "\"isolated\": false");
}

static void test_scan(void)
{
    assert_prints("scan logistic --x r=0.5:3.5:4 --measure stability",
                  "r,spectral_radius,stability\n0.5,,none\n1.5,0.5");
    assert_prints("scan ricker --x r=1:3:3 --y K=1:2:2 --measure stability",
                  ",marginal\n3,1,2,unstable\n3,2,2,unstable\n");
    assert_prints("scan logistic --x r=2.5:3.2:2 --measure attractor",
                  "r,kind,period,lyapunov\n2.5,equilibrium,1,-0.6931");
    assert_prints("scan logistic --x r=3.9:4.5:2 --measure attractor", "\n4.5,out-of-domain,,\n");
    assert_prints("scan malthus --set r=1 --x 'P(0)=1:3:2' --measure points --transient 2 --keep 2",
                  "P(0),P\n1,4\n1,8\n3,12\n3,24\n");
    assert_prints("scan ricker --x r=1:2.2:5 --y K=1:2:2 --measure bifurcations",
                  "r,K,type,period,criticality,P\n2,1,flip,1,supercritical,1\n2,2,flip,1,supercritical,2\n");
    assert_prints("scan logistic --x r=2:4:2 --measure branches", "r,branch,period,stability,spectral_radius,x\n");
    assert_prints("scan logistic --x r=0.5:0.5:1 --measure branches", "0.5,1,1,stable,0.5,0\n");
    assert_prints("scan -e \"x' = ln(1 + x)\" --x x=1e308:1e308:1 --measure points --transient 1 --keep 1",
                  ",709.196208642");
    assert_fails("scan ricker --x r=0:4:5000 --y K=1:2:5000 --measure stability", 2, "16 million");
    assert_fails("scan ricker --x r=0:4 --measure stability", 2, "r=0:4”");
}

static void test_bad_usage(void)
{
    assert_fails("run rickker", 2, "Did you mean “ricker”");
    assert_fails("run", 2, "Name a model");
    assert_fails("run ricker --set rr=2", 2, "“rr”");
    assert_fails("run ricker --set r=nan", 2, "“nan”");
    assert_fails("run ricker --steps -1", 2, "--steps");
    assert_fails("run ricker --preset calm", 2, "two-cycle");
    assert_fails("run ricker --fast", 2, "--fast");
    assert_fails("run beverton-holt --set M=2", 2, "computed");
    assert_fails("run absent.model", 2, "absent.model");
    write_scratch("bad.model", "x' = 2 x\nr = (1", -1);
    assert_fails("run bad.model", 2, "bad.model: Line 2, column 5");
    assert_fails("plot ricker --view jury -o f.png", 2, "does not apply");
    assert_fails("plot ricker -o f.jpg", 2, ".png");
    assert_fails("ricker", 1, "no display");
}

static void test_png(void)
{
    assert_prints("plot plant-herbivore --size 900x500 --dpi 300 --theme dark -o f.png", "");
    g_autofree char *path = scratch_path("f.png");
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type("png", NULL);
    g_assert_true(gdk_pixbuf_loader_write(loader, (guchar *)g_mapped_file_get_contents(file),
                                          g_mapped_file_get_length(file), NULL));
    g_assert_true(gdk_pixbuf_loader_close(loader, NULL));
    GdkPixbuf *picture = gdk_pixbuf_loader_get_pixbuf(loader);
    g_assert_cmpint(gdk_pixbuf_get_width(picture), ==, 900);
    g_assert_cmpint(gdk_pixbuf_get_height(picture), ==, 500);
    g_assert_cmpstr(gdk_pixbuf_get_option(picture, "x-dpi"), ==, "300");
    g_assert_cmpint(gdk_pixbuf_get_pixels(picture)[0], <, 64);
}

static void test_vectors(void)
{
    assert_prints("plot plant-herbivore -o f.svg", "");
    g_autofree char *sheet = read_scratch("f.svg");
    g_assert_null(strstr(sheet, "<image"));
    assert_prints("plot henon --view phase --steps 50000 -o f.svg", "");
    g_autofree char *cloud = read_scratch("f.svg");
    assert_contains(cloud, "<image");
    assert_contains(cloud, "glyph");
    g_assert_cmpuint(strlen(cloud), <, 1000000);
    assert_prints("plot ricker -o f.pdf", "");
    g_autofree char *page = read_scratch("f.pdf");
    g_assert_true(g_str_has_prefix(page, "%PDF"));
}

static void test_failed_export(void)
{
    write_scratch("kept.png", "precious", -1);
    assert_fails("plot ricker --size 99999x10 -o kept.png", 2, "16000");
    g_autofree char *kept = read_scratch("kept.png");
    g_assert_cmpstr(kept, ==, "precious");
    assert_fails("plot ricker -o absent/f.svg", 1, "“absent/f.svg”: its folder does not exist");
}

static void test_french(void)
{
    g_autofree char *folder = scratch_path(""),
                    *make = g_strdup_printf("localedef -i fr_FR -f UTF-8 %s/fr_FR.UTF-8", folder);
    g_assert_true(g_spawn_command_line_sync(make, NULL, NULL, NULL, NULL));
    /* A locale that is loaded from LOCPATH is never freed. */
    const char *french = "LOCPATH=. LC_ALL=fr_FR.UTF-8 ASAN_OPTIONS=detect_leaks=0";
    g_autofree char *run = g_strconcat(french, " run malthus --set r=0.5 --start P=1,5 --steps 1", NULL);
    assert_prints(run, "0,1.5\n1,2.25\n");
    g_autofree char *wrong = g_strconcat(french, " run", NULL);
    assert_fails(wrong, 2, "Indiquez un modèle");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/commands/help", test_help);
    g_test_add_func("/commands/run", test_run);
    g_test_add_func("/commands/analyze", test_analyze);
    g_test_add_func("/commands/scan", test_scan);
    g_test_add_func("/commands/bad-usage", test_bad_usage);
    g_test_add_func("/commands/png", test_png);
    g_test_add_func("/commands/vectors", test_vectors);
    g_test_add_func("/commands/failed-export", test_failed_export);
    g_test_add_func("/commands/french", test_french);
    g_test_add_func("/commands/ambiguous-tables", test_ambiguous_tables);
    return g_test_run();
}
