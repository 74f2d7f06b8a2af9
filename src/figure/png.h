/* What Cairo leaves out of a PNG file. */
#pragma once

#include <glib.h>

/* Adds the resolution, the program's name and `note`, which is ASCII or NULL, to a whole file. */
void vt_png_annotate(GByteArray *file, double dpi, const char *note);
