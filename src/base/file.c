#include "base/file.h"

#include "base/platform.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>

G_DEFINE_QUARK(vt - file - error - quark, vt_file_error)

GBytes *vt_file_read(const char *path, gsize limit, const char *too_large, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    FILE *file = fopen(path, "rb");
    int cause = file ? 0 : errno;
    gboolean too_long = file && vt_platform_known_size(file) > limit;
    if (file) {
        guint8 buffer[1 << 16];
        for (gsize count; !too_long && bytes->len <= limit && (count = fread(buffer, 1, sizeof buffer, file)) > 0;)
            g_byte_array_append(bytes, buffer, (guint)count);
        cause = ferror(file) ? errno : 0;
        (void)fclose(file);
    }
    if (cause)
        g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(cause), _("The file cannot be read (%s)."),
                    g_strerror(cause));
    else if (too_long || bytes->len > limit)
        g_set_error_literal(error, VT_FILE_ERROR, VT_FILE_ERROR_TOO_LARGE, too_large);
    else
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    return NULL;
}

/* Without a mark, UTF-16 shows in the zero bytes of its Latin letters. */
static const char *guess_encoding(const char *data, gsize size)
{
    if (size >= 2 && (memcmp(data, "\xFF\xFE", 2) == 0 || (data[0] && !data[1])))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(data, "\xFE\xFF", 2) == 0 || (!data[0] && data[1])))
        return "UTF-16BE";
    return g_utf8_validate_len(data, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

char *vt_text_decode(GBytes *bytes, GError **error)
{
    gsize size, length = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    char *text =
        size ? g_convert(data, (gssize)size, "UTF-8", guess_encoding(data, size), NULL, &length, NULL) : g_strdup("");
    if (!text || strlen(text) != length) {
        g_free(text);
        g_set_error_literal(error, VT_FILE_ERROR, VT_FILE_ERROR_NOT_TEXT,
                            _("This is not text in UTF-8, UTF-16 or Windows-1252."));
        return NULL;
    }
    char *out = text;
    for (const char *at = text + (g_str_has_prefix(text, "\uFEFF") ? 3 : 0); *at; at++)
        if (at[0] != '\r' || at[1] != '\n')
            *out++ = (char)(*at == '\r' ? '\n' : *at);
    *out = '\0';
    return text;
}

static const char *explain(int cause)
{
    switch (cause) {
    case ENOENT:
    case ENOTDIR: return _("its folder does not exist");
    case EACCES:
    case EPERM:
    case EROFS: return _("it or its folder is read-only");
    case ENOSPC: return _("the disk is full");
    case EISDIR: return _("a folder has that name");
    case ENODEV: return _("it is not an ordinary file");
    default: return g_strerror(cause);
    }
}

gboolean vt_file_write(const char *path, gconstpointer data, gsize size, GError **error)
{
    g_autofree char *real = vt_platform_resolve(path);
    int cause = real && g_file_test(real, G_FILE_TEST_IS_DIR)        ? EISDIR
                : real && !g_file_test(real, G_FILE_TEST_IS_REGULAR) ? ENODEV
                : real && !vt_platform_may_write(real)               ? EACCES
                                                       : vt_platform_replace_file(real ? real : path, data, size);
    if (!cause)
        return TRUE;
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, (int)g_file_error_from_errno(cause), _("Cannot write “%s”: %s."), name,
                explain(cause));
    return FALSE;
}

GBytes *vt_file_peek(const char *path, gsize size)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
    if (!file)
        return NULL;
    char *head = g_malloc(size);
    gsize count = fread(head, 1, size, file);
    (void)fclose(file);
    return g_bytes_new_take(head, count);
}

char *vt_file_digest(const char *path)
{
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_fopen(path, "rb") : NULL;
    if (!file)
        return NULL;
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    guint8 buffer[1 << 16];
    while (!feof(file) && !ferror(file))
        g_checksum_update(sum, buffer, (gssize)fread(buffer, 1, sizeof buffer, file));
    (void)fclose(file);
    return g_strdup(g_checksum_get_string(sum));
}

gboolean vt_name_has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) && g_ascii_strcasecmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}
