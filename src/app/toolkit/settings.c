#include "app/toolkit/settings.h"

#include "app/toolkit/bundle.h"
#include "base/platform.h"
#include "config.h"

#define G_SETTINGS_ENABLE_BACKEND
#include <gio/gsettingsbackend.h>

char *vt_build_folder(const char *name)
{
    static const char *const roots[] = {"../..", "../../.."};
    g_autofree char *program = vt_bundle_folder() ? NULL : vt_platform_program_path();
    for (guint i = 0; program && i < G_N_ELEMENTS(roots); i++) {
        g_autofree char *root = g_canonicalize_filename(roots[i], program);
        g_autofree char *mark = g_build_filename(root, "build.ninja", NULL);
        if (g_file_test(mark, G_FILE_TEST_EXISTS))
            return g_build_filename(root, name, NULL);
    }
    return NULL;
}

/* GLib looks only under XDG_DATA_DIRS, which a prefix such as /opt/voltine is not in. */
static GSettingsSchema *find_schema(void)
{
    g_autofree char *folder = vt_build_folder("data");
    GSettingsSchemaSource *usual = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchemaSource) own =
        vt_bundle_folder()
            ? NULL
            : g_settings_schema_source_new_from_directory(folder ? folder : VT_SCHEMA_DIR, usual, TRUE, NULL);
    GSettingsSchemaSource *source = own ? own : usual;
    return source ? g_settings_schema_source_lookup(source, VT_APP_ID, TRUE) : NULL;
}

char *vt_settings_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "voltine", "settings.ini", NULL);
}

/* A plain file, because school machines often have no session bus for dconf. */
GSettings *vt_settings(void)
{
    static GSettings *settings;
    g_autoptr(GSettingsSchema) schema = settings ? NULL : find_schema();
    if (schema) {
        g_autofree char *path = vt_settings_path();
        g_autoptr(GSettingsBackend) backend = g_keyfile_settings_backend_new(path, "/org/voltine/Voltine/", "Voltine");
        settings = g_settings_new_full(schema, backend, NULL);
    }
    return settings;
}
