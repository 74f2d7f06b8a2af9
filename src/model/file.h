/* Reading a user's file, whatever saved it, and writing one safely. */
#pragma once

#include <glib.h>

/* The bytes of a file of at most `limit` bytes. `too_large` is the translated sentence that names the limit. */
GBytes *vt_file_read(const char *path, gsize limit, const char *too_large, GError **error);

/* UTF-8 with LF line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends. Fails on what is not text. */
char *vt_text_decode(GBytes *bytes, GError **error);

/* Replaces the file whole, or not at all. A link is followed, and an existing file keeps its permissions. */
gboolean vt_file_write(const char *path, gconstpointer data, gsize size, GError **error);
