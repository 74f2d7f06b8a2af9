/* What a form's controls hold, as a key file, a moment after each change. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *key;
    gpointer widget; /* an entry, a text view, a check button or a drop-down, which outlives the copy */
} VtFormControl;

typedef struct VtFormCopy VtFormCopy;
/* May add groups of its own to `draft`. */
typedef void (*VtFormChanged)(GKeyFile *draft, gpointer data);

VtFormCopy *vt_form_copy_new(VtFormChanged changed, gpointer data);
void vt_form_copy_free(VtFormCopy *copy);
void vt_form_copy_watch(VtFormCopy *copy, VtFormControl control);
/* Fills the controls, in the order in which they were watched. */
void vt_form_copy_restore(VtFormCopy *copy, GKeyFile *draft);
