/* Figures for handouts: blank, transparent, animated, as numbers, and in French. */
#include "support/support.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

static void plot(const char *line)
{
    g_autofree char *whole = g_strconcat("plot ", line, NULL);
    g_auto(Outcome) outcome = run_voltine(whole);
    g_assert_cmpstr(outcome.err, ==, "");
    g_assert_cmpint(outcome.status, ==, 0);
}

static GdkPixbuf *load(const char *name)
{
    g_autofree char *path = scratch_path(name);
    return gdk_pixbuf_new_from_file(path, NULL);
}

static guint count_orange(GdkPixbuf *picture)
{
    guint count = 0;
    for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
        const guchar *pixel = gdk_pixbuf_read_pixels(picture) + y * gdk_pixbuf_get_rowstride(picture);
        for (int x = 0; x < gdk_pixbuf_get_width(picture); x++, pixel += gdk_pixbuf_get_n_channels(picture))
            count += pixel[0] > pixel[2] + 80;
    }
    return count;
}

static void test_blank_and_transparent(void)
{
    plot("ricker --view cobweb --size 600x400 -o web.png");
    plot("ricker --view cobweb --size 600x400 --blank --transparent -o blank.png");
    g_autoptr(GdkPixbuf) web = load("web.png"), blank = load("blank.png");
    g_assert_cmpuint(count_orange(web), >, 200);
    g_assert_cmpuint(count_orange(blank), ==, 0);
    g_assert_false(gdk_pixbuf_get_has_alpha(web));
    guint clear = 0, solid = 0;
    for (guint i = 0; i < 600 * 400; i++) {
        clear += gdk_pixbuf_read_pixels(blank)[4 * i + 3] == 0;
        solid += gdk_pixbuf_read_pixels(blank)[4 * i + 3] == 255;
    }
    g_assert_cmpuint(clear, >, 600 * 400 * 9 / 10);
    g_assert_cmpuint(solid, >, 1000);
}

static void test_animation(void)
{
    plot("ricker --view cobweb --steps 4 --size 600x400 -o web.gif");
    g_autofree char *path = scratch_path("web.gif");
    g_autoptr(GdkPixbufAnimation) history = gdk_pixbuf_animation_new_from_file(path, NULL);
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    GTimeVal time = {1, 0};
    g_autoptr(GdkPixbufAnimationIter) player = gdk_pixbuf_animation_get_iter(history, &time);
    g_assert_cmpuint(count_orange(gdk_pixbuf_animation_iter_get_pixbuf(player)), ==, 0);
    for (guint step = 1, before = 0; step <= 4; step++) {
        g_time_val_add(&time, 1000L * gdk_pixbuf_animation_iter_get_delay_time(player));
        gdk_pixbuf_animation_iter_advance(player, &time);
        guint web = count_orange(gdk_pixbuf_animation_iter_get_pixbuf(player));
        g_assert_cmpuint(web, >, before);
        before = web;
    }
    G_GNUC_END_IGNORE_DEPRECATIONS
    plot("malthus --view trajectory --sweep r --steps 5 --size 150x100 -o sweep.gif");
    g_auto(Outcome) large = run_voltine("plot ricker --size 3000x100 -o large.gif");
    g_assert_cmpint(large.status, ==, 2);
    assert_contains(large.err, "2000 pixels");
}

static void test_numbers(void)
{
    plot("malthus --set r=0.5 --start P=2 --steps 2 --view cobweb -o orbit.csv");
    plot("fibonacci --view life-cycle -o matrix.csv");
    plot("ricker --view stability --x r=0.1:4 --y K -o region.csv");
    g_autofree char *orbit = read_scratch("orbit.csv"), *matrix = read_scratch("matrix.csv"),
                    *region = read_scratch("region.csv");
    g_assert_cmpstr(orbit, ==, "n,P\n0,2\n1,3\n2,4.5\n");
    assert_contains(matrix, "\nadults,young,1,0.447213");
    g_auto(GStrv) lines = g_strsplit_set(region, "\n", -1);
    g_assert_cmpstr(lines[0], ==, "r,K,stability");
    g_assert_cmpuint(g_strv_length(lines), >, 1000);
    for (guint i = 1; *lines[i]; i++) {
        char *rest;
        double r = g_ascii_strtod(lines[i], &rest), capacity = g_ascii_strtod(rest + 1, NULL);
        if (r > 0.01 && capacity > 0.01 && fabs(r - 2) > 1e-6)
            g_assert_true(g_str_has_suffix(lines[i], r < 2 ? ",stable" : ",unstable"));
    }
}

static void test_long_orbit_makes_a_small_svg(void)
{
    plot("henon --steps 100000 --view trajectory,phase,cobweb -o long.svg");
    g_autofree char *svg = read_scratch("long.svg");
    g_assert_cmpuint(strlen(svg), <, 3000000);
    assert_contains(svg, "<path");
}

static void assert_speaks(const char *environment, const char *words)
{
    g_autofree char *line = g_strconcat(environment, " models", NULL);
    g_auto(Outcome) outcome = run_voltine(line);
    assert_contains(outcome.out, words);
}

static void test_language(void)
{
    assert_speaks("LC_ALL=fr_BE.UTF-8", "Plantes et herbivores");
    assert_speaks("LC_ALL=C LANGUAGE=fr", "Plantes et herbivores");
    assert_speaks("LC_ALL=C", "Plants and herbivores");
    g_autofree char *folder = scratch_path("voltine");
    g_mkdir_with_parents(folder, 0700);
    write_scratch("voltine/settings.ini", "[Voltine]\nlanguage='fr'\n", -1);
    assert_speaks("LC_ALL=C", "Plantes et herbivores");
    assert_speaks("LANGUAGE=en", "Plants and herbivores");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/handouts/blank-and-transparent", test_blank_and_transparent);
    g_test_add_func("/handouts/animation", test_animation);
    g_test_add_func("/handouts/numbers", test_numbers);
    g_test_add_func("/handouts/long-orbit-makes-a-small-svg", test_long_orbit_makes_a_small_svg);
    g_test_add_func("/handouts/language", test_language);
    return g_test_run();
}
