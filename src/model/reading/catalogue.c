#include "model/reading/catalogue.h"

#include "model/name.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#define FOLDER "/org/voltine/Voltine/models/"
#define SUFFIX ".model"

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* A file is named `NNN-identifier.model`, and the number gives its place in the list. */
static GStrv list_files(void)
{
    GStrv files = g_resources_enumerate_children(FOLDER, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    qsort(files, g_strv_length(files), sizeof *files, compare_names);
    return files;
}

const char *const *vt_catalogue_ids(void)
{
    static GStrv ids;
    if (g_once_init_enter(&ids)) {
        GStrv names = list_files();
        for (guint i = 0; names[i]; i++) {
            g_autofree char *file = names[i];
            const char *id = strchr(file, '-') + 1;
            names[i] = g_strndup(id, strlen(id) - strlen(SUFFIX));
        }
        g_once_init_leave(&ids, names);
    }
    return (const char *const *)ids;
}

VtModel *vt_catalogue_load(const char *id, GError **error)
{
    const char *const *ids = vt_catalogue_ids();
    guint count = 0;
    for (; ids[count]; count++) {
        if (!g_str_equal(ids[count], id))
            continue;
        g_auto(GStrv) files = list_files();
        g_autofree char *path = g_strconcat(FOLDER, files[count], NULL);
        g_autoptr(GBytes) text = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
        return text ? vt_model_parse(g_bytes_get_data(text, NULL), id, error) : NULL;
    }
    const char *meant = vt_name_closest(id, ids, count);
    if (meant)
        g_set_error(error, VT_MODEL_ERROR, VT_MODEL_ERROR_UNKNOWN, _("There is no model “%s”. Did you mean “%s”?"), id,
                    meant);
    else
        g_set_error(error, VT_MODEL_ERROR, VT_MODEL_ERROR_UNKNOWN,
                    _("There is no model “%s”. The command “voltine models” lists them."), id);
    return NULL;
}

gboolean vt_name_is_file(const char *name)
{
    return !g_strv_contains(vt_catalogue_ids(), name) &&
           (strpbrk(name, "./") || g_file_test(name, G_FILE_TEST_IS_REGULAR));
}
