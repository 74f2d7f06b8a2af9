#include "model/file.h"

#include "model/diagnostic.h"
#include "model/platform.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>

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
        g_set_error_literal(error, VT_MODEL_ERROR, VT_MODEL_ERROR_LIMIT, too_large);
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
        g_set_error_literal(error, VT_MODEL_ERROR, VT_MODEL_ERROR_SYNTAX,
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

/* GLib's own message names the temporary file, which the user has never heard of. */
static const char *explain(const GError *cause)
{
    switch (cause->code) {
    case G_FILE_ERROR_NOENT:
    case G_FILE_ERROR_NOTDIR: return _("its folder does not exist");
    case G_FILE_ERROR_ACCES:
    case G_FILE_ERROR_PERM:
    case G_FILE_ERROR_ROFS: return _("it or its folder is read-only");
    case G_FILE_ERROR_NOSPC: return _("the disk is full");
    case G_FILE_ERROR_ISDIR: return _("a folder has that name");
    default: return cause->message;
    }
}

gboolean vt_file_write(const char *path, gconstpointer data, gsize size, GError **error)
{
    g_autofree char *real = vt_platform_resolve(path);
    g_autoptr(GError) cause = NULL;
    GStatBuf old;
    gboolean exists = real && g_stat(real, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        g_set_error_literal(&cause, G_FILE_ERROR, S_ISDIR(old.st_mode) ? G_FILE_ERROR_ISDIR : G_FILE_ERROR_FAILED,
                            _("it is not an ordinary file"));
    else if (exists && !vt_platform_may_write(real))
        g_set_error_literal(&cause, G_FILE_ERROR, G_FILE_ERROR_ACCES, "");
    else if (g_file_set_contents_full(real ? real : path, data, (gssize)size, G_FILE_SET_CONTENTS_CONSISTENT,
                                      exists ? (int)(old.st_mode & 0777) : 0666, &cause))
        return TRUE;
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_FILE_ERROR, cause->code, _("Cannot write “%s”: %s."), name, explain(cause));
    return FALSE;
}
