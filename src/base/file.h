/* Reading a user's file, whatever saved it, and writing one safely. */
#pragma once

#include <glib.h>

/* What the system itself refuses is a G_FILE_ERROR. */
#define VT_FILE_ERROR (vt_file_error_quark())
GQuark vt_file_error_quark(void);
typedef enum { VT_FILE_ERROR_TOO_LARGE, VT_FILE_ERROR_NOT_TEXT } VtFileError;

/* The bytes of a file of at most `limit` bytes. `too_large` is the translated sentence that names the limit. */
GBytes *vt_file_read(const char *path, gsize limit, const char *too_large, GError **error);

/* UTF-8 with LF line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends. Fails on what is not text. */
char *vt_text_decode(GBytes *bytes, GError **error);

/* Replaces the file whole, or not at all. A link is followed, and an existing file keeps its group and permissions. */
gboolean vt_file_write(const char *path, gconstpointer data, gsize size, GError **error);

/* Up to `size` bytes from the start of an ordinary file. NULL for any other, since a pipe can be read only once. */
GBytes *vt_file_peek(const char *path, gsize size);

/* A word that changes with the content of an ordinary file, or NULL if there is none to read. */
char *vt_file_digest(const char *path);

/* In any letter case. */
gboolean vt_name_has_suffix(const char *name, const char *suffix);
