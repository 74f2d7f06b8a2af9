/* The menus of buttons. GTK 4.8 never frees a section that it has shown, so it is shown copies whose sections are used
 * again. Give a button its menu through these functions alone. */
#pragma once

#include <gtk/gtk.h>

/* An item whose label is plain text, and whose action takes `target`. */
void vt_menu_add_choice(GMenu *menu, const char *label, const char *action, GVariant *target);

/* For a function that makes the menu as it opens. Later changes to `menu` do not show. */
void vt_menu_show(GtkMenuButton *button, GMenu *menu);

/* The button shows `menu` as it stands at each opening. */
void vt_menu_attach(GtkMenuButton *button, GMenu *menu);
