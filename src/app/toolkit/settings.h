/* What the program remembers from one start to the next, and where its own files are. */
#pragma once

#include <gio/gio.h>

/* A folder of the build tree, if the program runs uninstalled; otherwise NULL. */
char *vt_build_folder(const char *name);

GSettings *vt_settings(void);
char *vt_settings_path(void);
