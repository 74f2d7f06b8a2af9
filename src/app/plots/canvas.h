/* The picture of one panel. canvas.c draws it, and canvas-input.c answers the pointer and the keys. */
#pragma once

#include "app/session/session.h"
#include "app/toolkit/widgets.h"

#define VT_TYPE_CANVAS (vt_canvas_get_type())
G_DECLARE_FINAL_TYPE(VtCanvas, vt_canvas, VT, CANVAS, GtkWidget)

typedef enum { VT_GRIP_NONE, VT_GRIP_HANDLE, VT_GRIP_PICTURE, VT_GRIP_PINCH, VT_GRIP_BRUSH } VtGrip;

struct _VtCanvas {
    GtkWidget parent;
    VtSession *session;
    guint index;
    VtPanel *panel;
    cairo_surface_t *picture; /* as last drawn */
    guint tick, watch, description_delay;
    VtXY pointer; /* in the widget's pixels, since the magnification can change under it; NaN while it is away */
    gboolean over_handle;
    guint handle; /* the one last pointed at, in a view that has two */
    VtGrip grip;
    VtXY grip_origin;
    VtAxes grip_axes;
};

/* The signal "resized" follows each new allocation. */
void vt_canvas_attach(VtCanvas *self, VtSession *session, guint index);
/* The size of a panel's unit, in the widget's pixels. */
double vt_canvas_unit(const VtCanvas *self);
/* In those units. */
VtXY vt_canvas_pointer(const VtCanvas *self);
VtPanelInput vt_canvas_input(const VtCanvas *self);
const VtView *vt_canvas_view(const VtCanvas *self);

/* Shows this part of the plot, or with NULL the whole. */
void vt_canvas_zoom(VtCanvas *self, const VtZoom *zoom);
void vt_canvas_add_controllers(VtCanvas *self);
