#include "app/lesson/diagram.h"

#include "app/toolkit/formula-label.h"
#include "lesson/text.h"

#include <math.h>

struct _VtLessonDiagram {
    GtkWidget parent;
    VtLessonStep *step;
};
G_DEFINE_FINAL_TYPE(VtLessonDiagram, vt_lesson_diagram, GTK_TYPE_WIDGET)

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                    int *minimum_baseline, int *natural_baseline)
{
    const VtLessonStep *step = VT_LESSON_DIAGRAM(widget)->step;
    *minimum = *natural = 0;
    if (step && orientation == GTK_ORIENTATION_VERTICAL)
        *natural =
            (int)ceil(vt_lesson_diagram_height(step, vt_widget_font_size(widget), for_size < 0 ? G_MAXINT : for_size));
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* The theme follows the text's own colour, which a style such as the projector's may set against the desktop's. */
static void draw(cairo_t *cr, double width, double height, gconstpointer data)
{
    GtkWidget *widget = GTK_WIDGET(data);
    GdkRGBA ink;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &ink);
    vt_lesson_diagram_draw(VT_LESSON_DIAGRAM(widget)->step, cr, vt_theme_find(ink.green > 0.5 ? "dark" : "projector"),
                           vt_widget_font_size(widget), width);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    if (VT_LESSON_DIAGRAM(widget)->step)
        cairo_surface_destroy(vt_snapshot_drawing(snapshot, widget, FALSE, draw));
}

void vt_lesson_diagram_set(VtLessonDiagram *self, const VtLessonStep *step)
{
    g_clear_pointer(&self->step, vt_lesson_step_free);
    self->step = step && step->n_boxes ? vt_lesson_step_copy(step) : NULL;
    g_autofree char *description = self->step ? vt_lesson_diagram_describe(step) : NULL;
    if (description)
        vt_widget_set_name(self, description);
    gtk_widget_set_visible(GTK_WIDGET(self), self->step != NULL);
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static void finalize(GObject *object)
{
    g_clear_pointer(&VT_LESSON_DIAGRAM(object)->step, vt_lesson_step_free);
    G_OBJECT_CLASS(vt_lesson_diagram_parent_class)->finalize(object);
}

static void vt_lesson_diagram_class_init(VtLessonDiagramClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->measure = measure;
    widget_class->get_request_mode = get_request_mode;
    widget_class->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void vt_lesson_diagram_init(VtLessonDiagram *self)
{
}
