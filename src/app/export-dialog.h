/* Chooses what to export and how, with a preview, and writes the file. */
#pragma once

#include "app/session.h"
#include "app/widgets.h"

#define VT_TYPE_EXPORT_DIALOG (vt_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(VtExportDialog, vt_export_dialog, VT, EXPORT_DIALOG, AdwWindow)

typedef struct {
    guint first, count;
} VtPanelRange;

void vt_export_dialog_open(GtkWindow *parent, VtSession *session, VtPanelRange panels);

/* Puts those panels on the clipboard, as a picture. */
void vt_export_copy(GtkWindow *window, VtSession *session, VtPanelRange panels);
