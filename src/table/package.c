#include "table/package.h"

#include <gsf/gsf.h>

struct VtPackage {
    GsfInfile *zip;
    gsize unpacked;
};

VtPackage *vt_package_open(GBytes *bytes, GError **error)
{
    GsfInput *input = gsf_input_memory_new(g_bytes_get_data(bytes, NULL), (gsf_off_t)g_bytes_get_size(bytes), FALSE);
    GsfInfile *zip = gsf_infile_zip_new(input, NULL);
    g_object_unref(input);
    if (!zip) {
        vt_table_damaged(error);
        return NULL;
    }
    VtPackage *package = g_new0(VtPackage, 1);
    package->zip = zip;
    return package;
}

void vt_package_free(VtPackage *package)
{
    g_object_unref(package->zip);
    g_free(package);
}

static GsfInput *open_part(VtPackage *package, const char *path)
{
    g_auto(GStrv) names = g_strsplit(path, "/", -1);
    return *names ? gsf_infile_child_by_aname(package->zip, (const char **)names) : NULL;
}

gboolean vt_package_has(VtPackage *package, const char *path)
{
    g_autoptr(GObject) part = (GObject *)open_part(package, path);
    return part != NULL;
}

gboolean vt_package_parse(VtPackage *package, const char *path, const GMarkupParser *parser, gpointer data,
                          GError **error)
{
    GsfInput *part = open_part(package, path);
    g_autoptr(GObject) owner = (GObject *)part;
    if (!owner || gsf_input_size(part) < 0)
        return vt_table_damaged(error);
    /* No more is ever inflated than the size that the zip declares. */
    gsize left = (gsize)gsf_input_size(part);
    if (left > VT_TABLE_MAX_BYTES - package->unpacked)
        return vt_table_too_large(error);
    package->unpacked += left;

    g_autoptr(GMarkupParseContext) context =
        g_markup_parse_context_new(parser, G_MARKUP_TREAT_CDATA_AS_TEXT, data, NULL);
    g_autoptr(GError) cause = NULL;
    gboolean sound = TRUE;
    for (gsize size, done = 0; sound && done < left; done += size) {
        size = MIN(left - done, 1 << 16);
        const char *chunk = (const char *)gsf_input_read(part, size, NULL);
        gsize mark = chunk && !done && size > 3 && memcmp(chunk, "\uFEFF", 3) == 0 ? 3 : 0;
        sound = chunk && g_markup_parse_context_parse(context, chunk + mark, (gssize)(size - mark), &cause);
    }
    if (sound && g_markup_parse_context_end_parse(context, &cause))
        return TRUE;
    if (!cause || cause->domain != VT_TABLE_ERROR)
        return vt_table_damaged(error);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

gboolean vt_xml_is(const char *name, const char *local_name)
{
    const char *colon = strchr(name, ':');
    return strcmp(colon ? colon + 1 : name, local_name) == 0;
}

const char *vt_xml_attribute(const char **names, const char **values, const char *local_name, const char *otherwise)
{
    for (guint i = 0; names[i]; i++)
        if (vt_xml_is(names[i], local_name))
            return values[i];
    return otherwise;
}
