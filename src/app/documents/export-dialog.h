/* The window that writes panels to a file, with a preview. */
#pragma once

#include "app/documents/copy.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_EXPORT_DIALOG (vt_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(VtExportDialog, vt_export_dialog, VT, EXPORT_DIALOG, AdwWindow)

void vt_export_dialog_open(GtkWindow *parent, VtSession *session, VtPanelRange panels);
/* As if the user had chosen this name. The window closes once the file is written. */
void vt_export_dialog_write(VtExportDialog *self, const char *path);
