/* Chooses what to export and how, with a preview, and writes the file. */
#pragma once

#include "app/session.h"
#include "app/widgets.h"

#define VT_TYPE_EXPORT_DIALOG (vt_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(VtExportDialog, vt_export_dialog, VT, EXPORT_DIALOG, AdwWindow)

/* `panel` is the one to offer first, or -1 for the whole sheet. */
void vt_export_dialog_open(GtkWindow *parent, VtSession *session, int panel);
