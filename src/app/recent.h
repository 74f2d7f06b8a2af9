/* The files that the user has worked with. */
#pragma once

#include <glib.h>

/* Those that still exist, the latest first. */
GStrv vt_recent_files(void);
void vt_recent_add(const char *path);
