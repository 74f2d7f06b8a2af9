#include "app/toolkit/bundle.h"

#include "app/toolkit/environment.h"
#include "base/platform.h"

#include <gtk/gtk.h>
#include <libintl.h>

static const char FONT_SETTINGS[] = "share/voltine/fonts.conf";

static char *folder;

const char *vt_bundle_folder(void)
{
    return folder;
}

static void lend_path(const char *name, const char *inside)
{
    g_autofree char *path = g_build_filename(folder, inside, NULL);
    vt_environment_lend(name, path);
}

/* The system's data folders still give the programs that open links, and the names of file types. */
static void lend_search_paths(void)
{
    const char *usual = g_getenv("XDG_DATA_DIRS");
    g_autofree char *path = g_build_filename(folder, "share", NULL), *share = vt_platform_searchable_name(path);
    g_autofree char *fonts = g_build_filename(share, "voltine", NULL);
    g_autofree char *all =
        g_strjoin(G_SEARCHPATH_SEPARATOR_S, share, usual && *usual ? usual : "/usr/local/share:/usr/share", NULL);
    vt_environment_lend("XDG_DATA_DIRS", all);
    vt_environment_lend("FONTCONFIG_PATH", fonts);
}

void vt_bundle_enter(void)
{
    g_autofree char *program = vt_platform_program_path(), *home = program ? g_path_get_dirname(program) : NULL;
    g_autofree char *mark = home ? g_build_filename(home, FONT_SETTINGS, NULL) : NULL;
    if (!mark || !g_file_test(mark, G_FILE_TEST_EXISTS))
        return;
    folder = g_steal_pointer(&home);
    lend_search_paths();
    lend_path("FONTCONFIG_FILE", FONT_SETTINGS);
    /* The system's modules were built for other versions of these libraries. */
    lend_path("GDK_PIXBUF_MODULE_FILE", "lib/loaders.cache");
    lend_path("GIO_MODULE_DIR", "lib/gio");
    vt_environment_lend("GIO_EXTRA_MODULES", "");
    vt_environment_lend("GTK_EXE_PREFIX", folder);
    vt_environment_lend("GTK_PATH", "");
}

void vt_bundle_load(void)
{
    if (!folder)
        return;
    g_get_system_data_dirs();
    g_content_type_get_mime_dirs();
    g_vfs_get_default();
    g_slist_free(gdk_pixbuf_get_formats());
    g_autofree PangoFontFamily **families = NULL;
    int count;
    pango_font_map_list_families(pango_cairo_font_map_get_default(), &families, &count);
}

void vt_bundle_bind_translations(void)
{
    static const char *const domains[] = {"glib20", "gtk40", "gtksourceview-5", "json-glib-1.0", "libadwaita"};
    if (!folder)
        return;
    g_autofree char *translations = g_build_filename(folder, "share", "locale", NULL);
    /* At its first message, GLib names the system's translations. It also gives up translating for good, unless it
     * finds the program's own. */
    bindtextdomain("voltine", translations);
    g_free(g_format_size(G_MAXUINT));
    for (guint i = 0; i < G_N_ELEMENTS(domains); i++)
        bindtextdomain(domains[i], translations);
}
