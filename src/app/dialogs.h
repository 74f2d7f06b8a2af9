/* Every use of the dialogs that later versions of GTK and libadwaita replace. */
#pragma once

#include "app/widgets.h"

typedef void (*VtPathChosen)(GtkWindow *parent, const char *path);

/* `chosen` is not called if the user gives up. */
void vt_dialog_save(GtkWindow *parent, const char *title, const char *suggested_name, VtPathChosen chosen);

/* Both texts are plain. */
void vt_dialog_complain(GtkWindow *parent, const char *heading, const char *body);

void vt_dialog_about(GtkWindow *parent);
void vt_dialog_shortcuts(GtkWindow *parent);
