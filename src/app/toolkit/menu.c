#include "app/toolkit/menu.h"

static GQueue spare_sections = G_QUEUE_INIT;

void vt_menu_add_choice(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GString) literal = g_string_new(label);
    g_string_replace(literal, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(literal->str, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

/* It is emptied when it is next lent, since the widgets that watch it go only after its menu. */
static void give_back(gpointer section, GObject *menu)
{
    g_queue_push_tail(&spare_sections, section);
}

static GMenu *lend_section(GMenu *borrower)
{
    GMenu *section = spare_sections.length ? g_queue_pop_head(&spare_sections) : g_menu_new();
    g_menu_remove_all(section);
    g_object_weak_ref(G_OBJECT(borrower), give_back, section);
    return section;
}

static void copy_items(GMenuModel *from, GMenu *to, GMenu *whole)
{
    for (int i = 0; i < g_menu_model_get_n_items(from); i++) {
        g_autoptr(GMenuItem) item = g_menu_item_new_from_model(from, i);
        g_autoptr(GMenuLinkIter) links = g_menu_model_iterate_item_links(from, i);
        while (g_menu_link_iter_next(links)) {
            g_autoptr(GMenuModel) linked = g_menu_link_iter_get_value(links);
            GMenu *copy = lend_section(whole);
            copy_items(linked, copy, whole);
            g_menu_item_set_link(item, g_menu_link_iter_get_name(links), G_MENU_MODEL(copy));
        }
        g_menu_append_item(to, item);
    }
}

void vt_menu_show(GtkMenuButton *button, GMenu *menu)
{
    g_autoptr(GMenu) copy = g_menu_new();
    copy_items(G_MENU_MODEL(menu), copy, copy);
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(copy));
}

static void show_attached(GtkMenuButton *button, gpointer menu)
{
    vt_menu_show(button, menu);
}

void vt_menu_attach(GtkMenuButton *button, GMenu *menu)
{
    g_object_set_data_full(G_OBJECT(button), "attached-menu", g_object_ref(menu), g_object_unref);
    gtk_menu_button_set_create_popup_func(button, show_attached, menu, NULL);
}
