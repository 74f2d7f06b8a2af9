/* The files that the user has worked with. */
#pragma once

#include <gio/gio.h>

/* Those that still exist, the latest first. */
GStrv vt_recent_files(void);
void vt_recent_add(const char *path);

/* The latest few, each giving its path to `action`. */
GMenu *vt_recent_menu(const char *action);
