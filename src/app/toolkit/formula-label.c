#include "app/toolkit/formula-label.h"

#include "figure/formula.h"
#include "figure/text.h"

#include <math.h>

/* Room for what leans or rises out of the box. */
enum { PADDING = 1, LEAST_WIDTH = 40, MOST_HEIGHT = 4000 };
static const double SMALLEST = 0.82, WRAPPED = 0.9;

struct _VtFormulaLabel {
    GtkWidget parent;
    char *markup;
    gboolean rigid, prose;
};
G_DEFINE_FINAL_TYPE(VtFormulaLabel, vt_formula_label, GTK_TYPE_WIDGET)

double vt_widget_font_size(GtkWidget *widget)
{
    const PangoFontDescription *font = pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    double size = (double)pango_font_description_get_size(font) / PANGO_SCALE;
    return pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72;
}

static VtText wrap(const VtFormulaLabel *self, double room)
{
    return (VtText){self->markup, vt_widget_font_size(GTK_WIDGET(self)) * (self->prose ? 1 : WRAPPED), MAX(room, 1)};
}

static VtText fit(const VtFormulaLabel *self, int width)
{
    double room = width - 2 * PADDING;
    VtText text = {self->markup, vt_widget_font_size(GTK_WIDGET(self)), 0};
    if (width < 0)
        return text;
    double natural = text.size;
    text.size = self->prose ? natural : vt_text_fit(text.markup, natural, natural * SMALLEST, room);
    if (vt_text_measure(text).width <= room)
        return text;
    /* What cannot be broken, such as a long fraction, shrinks further. */
    text = wrap(self, room);
    while (text.size > natural / 2 && vt_text_measure(text).width > room)
        text.size *= 0.93;
    return text;
}

static double height_of(VtText text)
{
    VtExtent extent = vt_text_measure(text);
    return extent.ascent + extent.descent;
}

/* GTK counts on a limit to the width not saving height, so text that shrinks keeps the height that it had. */
static double height_for(const VtFormulaLabel *self, int width)
{
    VtText text = fit(self, width);
    double height = fmax(height_of(text), height_of(fit(self, -1)));
    return text.max_width > 0 ? fmax(height, height_of(wrap(self, text.max_width))) : height;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                    int *minimum_baseline, int *natural_baseline)
{
    VtFormulaLabel *self = VT_FORMULA_LABEL(widget);
    gboolean across = orientation == GTK_ORIENTATION_HORIZONTAL;
    double size = across ? vt_text_measure(fit(self, -1)).width : fmin(height_for(self, for_size), MOST_HEIGHT);
    *natural = (int)ceil(size) + 2 * PADDING;
    *minimum = across && !self->rigid ? MIN(*natural, LEAST_WIDTH) : *natural;
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return VT_FORMULA_LABEL(widget)->rigid ? GTK_SIZE_REQUEST_CONSTANT_SIZE : GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void draw(cairo_t *cr, double width, double height, gconstpointer data)
{
    GdkRGBA ink;
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(data)), &ink);
    VtColour colour = (VtColour)(ink.red * 255) << 24 | (VtColour)(ink.green * 255) << 16 |
                      (VtColour)(ink.blue * 255) << 8 | (VtColour)(ink.alpha * 255);
    vt_text_draw(cr, fit(data, (int)width), (VtXY){PADDING, height / 2}, (VtXY){0, 0.5}, 0, colour);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    cairo_surface_destroy(vt_snapshot_drawing(snapshot, widget, FALSE, draw));
}

void vt_formula_label_set(VtFormulaLabel *self, const char *markup)
{
    gtk_widget_set_visible(GTK_WIDGET(self), markup != NULL);
    if (!markup || g_str_equal(markup, self->markup))
        return;
    g_free(self->markup);
    self->markup = g_strdup(markup);
    g_autofree char *plain = vt_formula_plain(markup);
    vt_widget_set_name(self, plain);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    VT_FORMULA_LABEL(object)->prose = g_value_get_boolean(value);
}

static void finalize(GObject *object)
{
    g_free(VT_FORMULA_LABEL(object)->markup);
    G_OBJECT_CLASS(vt_formula_label_parent_class)->finalize(object);
}

static void vt_formula_label_class_init(VtFormulaLabelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    G_OBJECT_CLASS(class)->set_property = set_property;
    g_object_class_install_property(
        G_OBJECT_CLASS(class), 1,
        g_param_spec_boolean("prose", NULL, NULL, FALSE, G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY));
    widget_class->measure = measure;
    widget_class->get_request_mode = get_request_mode;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_css_name(widget_class, "formula");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void vt_formula_label_init(VtFormulaLabel *self)
{
    self->markup = g_strdup("");
}

void vt_formula_label_make_rigid(VtFormulaLabel *self)
{
    self->rigid = TRUE;
}

VtFormulaLabel *vt_formula_label_new(const char *markup, gboolean rigid)
{
    VtFormulaLabel *self = g_object_new(VT_TYPE_FORMULA_LABEL, "hexpand", !rigid, NULL);
    self->rigid = rigid;
    vt_formula_label_set(self, markup);
    return self;
}
