#include "app/documents/recent.h"

#include "app/toolkit/menu.h"
#include "app/toolkit/settings.h"

enum { MOST_KEPT = 30, MOST_LISTED = 8 };

/* Paths are kept as URIs, since they need not be UTF-8. */
GStrv vt_recent_files(void)
{
    g_auto(GStrv) uris = g_settings_get_strv(vt_settings(), "recent-files");
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (guint i = 0; uris[i]; i++) {
        g_autofree char *path = g_filename_from_uri(uris[i], NULL, NULL);
        if (path && g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_strv_builder_add(paths, path);
    }
    return g_strv_builder_end(paths);
}

void vt_recent_add(const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL), *uri = g_filename_to_uri(whole, NULL, NULL);
    g_auto(GStrv) earlier = g_settings_get_strv(vt_settings(), "recent-files");
    const char *uris[MOST_KEPT + 1] = {uri};
    for (guint i = 0, count = 1; earlier[i] && count < MOST_KEPT; i++)
        if (!g_str_equal(earlier[i], uri))
            uris[count++] = earlier[i];
    g_settings_set_strv(vt_settings(), "recent-files", uris);
}

GMenu *vt_recent_menu(const char *action)
{
    GMenu *menu = g_menu_new();
    g_auto(GStrv) files = vt_recent_files();
    for (guint i = 0; files[i] && i < MOST_LISTED; i++) {
        g_autofree char *name = g_filename_display_basename(files[i]);
        vt_menu_add_choice(menu, name, action, g_variant_new_bytestring(files[i]));
    }
    return menu;
}
