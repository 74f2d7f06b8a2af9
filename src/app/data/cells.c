#include "app/data/cells.h"

enum { ROWS = 13, COLUMNS = 5, ROWS_A_NOTCH = 3 };
/* Characters of a cell. A longer text gets a tooltip. */
enum { SURELY_SHOWN = 10 };

struct _VtCells {
    GtkGrid parent;
    VtDraft *draft;
    GtkWidget *entries[ROWS][COLUMNS], *row_heads[ROWS], *column_heads[COLUMNS];
    GtkAdjustment *down, *across;
    guint row, column; /* of the sheet: the cell that last had the keyboard */
    gboolean filling;
};
G_DEFINE_FINAL_TYPE(VtCells, vt_cells, GTK_TYPE_GRID)

static guint edited_signal, pasted_signal;

static guint top(VtCells *self)
{
    return (guint)gtk_adjustment_get_value(self->down);
}

static guint left(VtCells *self)
{
    return (guint)gtk_adjustment_get_value(self->across);
}

static void locate(VtCells *self, gpointer entry)
{
    int column, row;
    gtk_grid_query_child(GTK_GRID(self), entry, &column, &row, NULL, NULL);
    self->row = top(self) + (guint)row - 1;
    self->column = left(self) + (guint)column - 1;
}

static void fill_head(GtkWidget *label, const char *place, const char *role)
{
    g_autofree char *text = role ? g_strdup_printf("%s · %s", place, role) : g_strdup(place);
    gtk_label_set_text(GTK_LABEL(label), text);
    vt_widget_set_class(label, "heading", role != NULL);
    vt_widget_set_class(label, "dim-label", role == NULL);
}

static void fill_entry(VtCells *self, GtkWidget *entry, guint row, guint column)
{
    const char *text = vt_draft_text(self->draft, row, column);
    /* The sheet trims its cells, which must not take a space from under the fingers of someone typing. */
    g_autofree char *typed = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    if (!g_str_equal(text, typed))
        gtk_editable_set_text(GTK_EDITABLE(entry), text);
    VtCellUse use = vt_draft_use(self->draft, row, column);
    vt_widget_set_class(entry, "heading", use == VT_USE_HEADER);
    vt_widget_set_class(entry, "dim-label", use == VT_USE_NONE && *text);
    vt_widget_set_class(entry, "error", use == VT_USE_WRONG);
    g_autoptr(PangoAttrList) squiggle = pango_attr_list_new();
    if (use == VT_USE_WRONG)
        pango_attr_list_insert(squiggle, pango_attr_underline_new(PANGO_UNDERLINE_ERROR));
    gtk_entry_set_attributes(GTK_ENTRY(entry), squiggle);
    g_autofree char *excerpt = g_utf8_strlen(text, -1) > SURELY_SHOWN ? vt_cell_excerpt(text) : NULL;
    gtk_widget_set_tooltip_text(entry, excerpt);
    g_autofree char *name = g_strdup_printf(_("Row %u, column %s"), row + 1, vt_column_letters(column).text);
    vt_widget_set_name(entry, name);
}

static void fill(VtCells *self)
{
    if (!self->draft)
        return;
    self->filling = TRUE;
    for (guint c = 0; c < COLUMNS; c++)
        fill_head(self->column_heads[c], vt_column_letters(left(self) + c).text,
                  vt_draft_role(self->draft, FALSE, left(self) + c));
    for (guint r = 0; r < ROWS; r++) {
        g_autofree char *number = g_strdup_printf("%u", top(self) + r + 1);
        fill_head(self->row_heads[r], number, vt_draft_role(self->draft, TRUE, top(self) + r));
        for (guint c = 0; c < COLUMNS; c++)
            fill_entry(self, self->entries[r][c], top(self) + r, left(self) + c);
    }
    self->filling = FALSE;
}

/* There is always an empty row and column to type in. */
static void set_extent(GtkAdjustment *adjustment, guint filled, guint reached, guint shown, guint limit)
{
    guint upper = CLAMP(MAX(filled, reached) + 1, shown, limit);
    gtk_adjustment_configure(adjustment, MIN(gtk_adjustment_get_value(adjustment), upper - shown), 0, upper, 1,
                             shown - 1, shown);
}

void vt_cells_show(VtCells *self, VtDraft *draft)
{
    self->draft = draft;
    if (!draft)
        return;
    set_extent(self->down, vt_grid_rows(vt_draft_grid(draft)), self->row, ROWS, VT_TABLE_MAX_ROWS + 1);
    set_extent(self->across, vt_grid_columns(vt_draft_grid(draft)), self->column, COLUMNS, VT_TABLE_MAX_COLUMNS + 1);
    fill(self);
}

void vt_cells_go_to(VtCells *self, guint row, guint column)
{
    self->row = row = MIN(row, VT_TABLE_MAX_ROWS);
    self->column = column = MIN(column, VT_TABLE_MAX_COLUMNS);
    vt_cells_show(self, self->draft);
    gtk_adjustment_set_value(self->down, CLAMP((double)top(self), (double)row + 1 - ROWS, (double)row));
    gtk_adjustment_set_value(self->across, CLAMP((double)left(self), (double)column + 1 - COLUMNS, (double)column));
    GtkWidget *entry = self->entries[MIN(row - top(self), ROWS - 1)][MIN(column - left(self), COLUMNS - 1)];
    gtk_widget_grab_focus(entry);
    gtk_editable_select_region(GTK_EDITABLE(entry), 0, -1);
}

void vt_cells_position(VtCells *self, guint *row, guint *column)
{
    GtkWidget *entry = gtk_widget_get_focus_child(GTK_WIDGET(self));
    if (GTK_IS_ENTRY(entry))
        locate(self, entry);
    *row = self->row;
    *column = self->column;
}

static void on_changed(VtCells *self, GtkEditable *entry)
{
    if (self->filling || !self->draft)
        return;
    locate(self, entry);
    vt_draft_edit(self->draft, self->row, self->column, gtk_editable_get_text(entry));
    g_signal_emit(self, edited_signal, 0);
}

/* Left and Right stay in a cell's text until they reach its end. */
static gboolean leaves_text(GtkEditable *entry, gboolean forwards)
{
    int start, end, length = (int)g_utf8_strlen(gtk_editable_get_text(entry), -1);
    gtk_editable_get_selection_bounds(entry, &start, &end);
    return forwards ? end == length && (start == end || start == 0) : start == 0 && (end == 0 || end == length);
}

static gboolean on_key(VtCells *self, guint key, guint code, GdkModifierType modifiers)
{
    GtkWidget *entry = gtk_widget_get_focus_child(GTK_WIDGET(self));
    if (!self->draft || !GTK_IS_ENTRY(entry) || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)))
        return FALSE;
    locate(self, entry);
    gboolean selecting = (modifiers & GDK_SHIFT_MASK) != 0;
    int down = 0, across = 0;
    switch (key) {
    case GDK_KEY_Return:
    case GDK_KEY_KP_Enter:
    case GDK_KEY_Down: down = 1; break;
    case GDK_KEY_Up: down = -1; break;
    case GDK_KEY_Page_Down: down = ROWS - 1; break;
    case GDK_KEY_Page_Up: down = 1 - ROWS; break;
    case GDK_KEY_Right: across = !selecting && leaves_text(GTK_EDITABLE(entry), TRUE); break;
    case GDK_KEY_Left: across = -(!selecting && leaves_text(GTK_EDITABLE(entry), FALSE)); break;
    case GDK_KEY_Tab: across = self->column + 1 < vt_grid_columns(vt_draft_grid(self->draft)); break;
    case GDK_KEY_ISO_Left_Tab: across = -(self->column > 0); break;
    default: break;
    }
    if (down || across)
        vt_cells_go_to(self, (guint)MAX((int)self->row + down, 0), (guint)MAX((int)self->column + across, 0));
    return down || across;
}

/* Tab leaves the sheet at the end of a row, and does not walk through every entry. */
static gboolean focus(GtkWidget *widget, GtkDirectionType direction)
{
    VtCells *self = VT_CELLS(widget);
    if (gtk_widget_get_focus_child(widget) || !self->draft)
        return FALSE;
    vt_cells_go_to(self, self->row, self->column);
    return TRUE;
}

static gboolean on_scroll(VtCells *self, double across, double down)
{
    gtk_adjustment_set_value(self->down, gtk_adjustment_get_value(self->down) + ROWS_A_NOTCH * down);
    gtk_adjustment_set_value(self->across, gtk_adjustment_get_value(self->across) + across);
    return TRUE;
}

static void on_clipboard_text(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(VtCells) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    GtkWidget *entry = gtk_widget_get_focus_child(GTK_WIDGET(self));
    if (!text || !self->draft || !GTK_IS_ENTRY(entry))
        return;
    if (vt_draft_is_block(g_strchomp(text))) {
        g_signal_emit(self, pasted_signal, 0, text);
        return;
    }
    gtk_editable_delete_selection(GTK_EDITABLE(entry));
    int position = gtk_editable_get_position(GTK_EDITABLE(entry));
    gtk_editable_insert_text(GTK_EDITABLE(entry), text, -1, &position);
    gtk_editable_set_position(GTK_EDITABLE(entry), position);
}

static void on_paste(VtCells *self, GtkWidget *text)
{
    g_signal_stop_emission_by_name(text, "paste-clipboard");
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(text), NULL, on_clipboard_text, g_object_ref(self));
}

static void vt_cells_class_init(VtCellsClass *class)
{
    GTK_WIDGET_CLASS(class)->focus = focus;
    edited_signal = g_signal_new("edited", VT_TYPE_CELLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    pasted_signal =
        g_signal_new("pasted", VT_TYPE_CELLS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static GtkWidget *attach(VtCells *self, GtkWidget *child, int row, int column)
{
    gtk_grid_attach(GTK_GRID(self), child, column, row, 1, 1);
    return child;
}

static GtkAdjustment *add_scrollbar(VtCells *self, gboolean vertical, const char *name)
{
    GtkAdjustment *adjustment = gtk_adjustment_new(0, 0, 0, 1, 1, 0);
    GtkWidget *bar = gtk_scrollbar_new(vertical ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, adjustment);
    vt_widget_set_name(bar, name);
    gtk_grid_attach(GTK_GRID(self), bar, vertical ? COLUMNS + 1 : 1, vertical ? 1 : ROWS + 1, vertical ? 1 : COLUMNS,
                    vertical ? ROWS : 1);
    g_signal_connect_object(adjustment, "value-changed", G_CALLBACK(fill), self, G_CONNECT_SWAPPED);
    return adjustment;
}

static void vt_cells_init(VtCells *self)
{
    for (int c = 0; c < COLUMNS; c++)
        self->column_heads[c] = attach(
            self, g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL), 0, c + 1);
    for (int r = 0; r < ROWS; r++) {
        self->row_heads[r] = attach(
            self, g_object_new(GTK_TYPE_LABEL, "xalign", 1.0, "width-chars", 3, "margin-end", 4, NULL), r + 1, 0);
        for (int c = 0; c < COLUMNS; c++) {
            /* An entry shows one cell after another, so its own undo would put one cell's text in the next. */
            GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 5, "max-width-chars", 5, "hexpand", TRUE,
                                            "vexpand", TRUE, "enable-undo", FALSE, NULL);
            self->entries[r][c] = attach(self, entry, r + 1, c + 1);
            g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_changed), self);
            g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(entry)), "paste-clipboard",
                                     G_CALLBACK(on_paste), self);
        }
    }
    self->down = add_scrollbar(self, TRUE, _("Rows"));
    self->across = add_scrollbar(self, FALSE, _("Columns"));

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    GtkEventController *wheel =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);
    g_signal_connect_swapped(wheel, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), wheel);
}
