#include "app/toolkit/line-numbers.h"

enum { PADDING = 4, FEWEST_DIGITS = 2 };

struct _VtLineNumbers {
    GtkWidget parent;
    GtkTextView *view; /* a sibling, which lasts as long */
};
G_DEFINE_FINAL_TYPE(VtLineNumbers, vt_line_numbers, GTK_TYPE_WIDGET)

static GtkTextView *view_of(GtkWidget *widget)
{
    return VT_LINE_NUMBERS(widget)->view;
}

/* Returns the width. */
static int set_number(PangoLayout *layout, int number, int digits)
{
    char text[16];
    int width;
    pango_layout_set_text(layout, text, g_snprintf(text, sizeof text, "%0*d", digits, number));
    pango_layout_get_pixel_size(layout, &width, NULL);
    return width;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least, int *natural,
                    int *least_baseline, int *natural_baseline)
{
    if (orientation == GTK_ORIENTATION_VERTICAL)
        return;
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    int lines = gtk_text_buffer_get_line_count(gtk_text_view_get_buffer(view_of(widget)));
    *least = *natural = set_number(layout, lines, FEWEST_DIGITS) + 2 * PADDING;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    GtkTextView *view = view_of(widget);
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, NULL);
    GtkStyleContext *style = gtk_widget_get_style_context(widget);
    GdkRectangle shown;
    GtkTextIter at;
    gtk_text_view_get_visible_rect(view, &shown);
    gtk_text_view_get_line_at_y(view, &at, shown.y, NULL);
    for (int line = gtk_text_iter_get_line(&at);
         gtk_text_buffer_get_iter_at_line(gtk_text_view_get_buffer(view), &at, line); line++) {
        int top;
        gtk_text_view_get_line_yrange(view, &at, &top, NULL);
        if (top > shown.y + shown.height)
            break;
        int left = gtk_widget_get_width(widget) - PADDING - set_number(layout, line + 1, 1);
        gtk_snapshot_render_layout(snapshot, style, left, top - shown.y, layout);
    }
}

static void vt_line_numbers_class_init(VtLineNumbersClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->measure = measure;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void vt_line_numbers_init(VtLineNumbers *self)
{
    gtk_widget_set_css_classes(GTK_WIDGET(self), (const char *[]){"view", "monospace", "line-numbers", NULL});
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}

GtkWidget *vt_line_numbers_new(GtkTextView *view)
{
    GtkWidget *numbers = g_object_new(VT_TYPE_LINE_NUMBERS, NULL);
    VT_LINE_NUMBERS(numbers)->view = view;
    GtkAdjustment *place = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view));
    g_signal_connect_object(gtk_text_view_get_buffer(view), "changed", G_CALLBACK(gtk_widget_queue_resize), numbers,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(place, "notify", G_CALLBACK(gtk_widget_queue_draw), numbers, G_CONNECT_SWAPPED);
    g_signal_connect_object(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(view)), "changed",
                            G_CALLBACK(gtk_widget_queue_draw), numbers, G_CONNECT_SWAPPED);
    return numbers;
}
