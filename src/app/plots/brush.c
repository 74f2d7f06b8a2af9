#include "app/plots/brush.h"

#include "views/chance/lattice.h"

#include <math.h>

static gboolean shows_lattice(const VtCanvas *canvas)
{
    return canvas->picture && vt_canvas_view(canvas)->shows_grid;
}

/* Edits that overlap, from one pixel to another. The first is left out of a stroke that goes on. */
static GArray *lay_patch_edits(const VtCanvas *canvas, VtXY from, VtXY to, VtPatchEdit edit)
{
    const VtSpace *space = &vt_session_scenario(canvas->session)->space;
    const VtAxes *axes = vt_panel_axes(canvas->panel);
    from = vt_axes_to_data(axes, from);
    to = vt_axes_to_data(axes, to);
    guint count = (guint)CLAMP(ceil(vt_xy_distance(from, to) / fmax(vt_patch_edit_radius(space) / 2, 0.7)), 1, 200);
    GArray *patch_edits = g_array_new(FALSE, FALSE, sizeof(VtPatchEdit));
    for (guint i = 1; i <= count; i++)
        if (vt_lattice_locate(space, vt_xy_between(from, to, (double)i / count), &edit))
            g_array_append_val(patch_edits, edit);
    return patch_edits;
}

/* Paints at the generation shown. At the last one the run is made longer, or there would be nothing to watch. */
static void paint(VtCanvas *canvas, VtXY from, VtXY to, gboolean clears)
{
    enum { ADDED_STEPS = 100 };
    g_autoptr(VtScenario) draft = vt_session_draft(canvas->session);
    guint row = (guint)MIN(vt_session_cursor(canvas->session).shown, draft->steps);
    g_autoptr(GArray) patch_edits =
        lay_patch_edits(canvas, from, to, (VtPatchEdit){.row = row, .clears = clears != FALSE});
    if (patch_edits->len == 0)
        return;
    if (!vt_scenario_paint(draft, (VtPatchEdit *)(gpointer)patch_edits->data, patch_edits->len)) {
        if (from.x == to.x && from.y == to.y)
            vt_session_tell(canvas->session, _("The grid holds no more painting. Remove what is there first."));
        return;
    }
    gboolean at_end = row == draft->steps;
    if (at_end)
        draft->steps = MIN(row + ADDED_STEPS, VT_LIMIT_SHOWN_STEPS);
    vt_session_commit(canvas->session, g_steal_pointer(&draft), NULL);
    if (at_end)
        vt_session_show_until(canvas->session, row);
}

static gboolean clears(GtkGestureDrag *gesture)
{
    return gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_SECONDARY ||
           gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) & GDK_SHIFT_MASK;
}

/* With Ctrl, a drag moves the picture as in any other view. */
static void on_begin(VtCanvas *canvas, double x, double y, GtkGestureDrag *gesture)
{
    gboolean paints = shows_lattice(canvas) &&
                      !(gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) & GDK_CONTROL_MASK);
    gtk_gesture_set_state(GTK_GESTURE(gesture), paints ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
    if (!paints)
        return;
    gtk_widget_grab_focus(GTK_WIDGET(canvas));
    vt_session_set_dragging(canvas->session, TRUE);
    canvas->grip = VT_GRIP_BRUSH;
    canvas->grip_origin = (VtXY){x / vt_canvas_unit(canvas), y / vt_canvas_unit(canvas)};
    paint(canvas, canvas->grip_origin, canvas->grip_origin, clears(gesture));
}

static void on_update(VtCanvas *canvas, double dx, double dy, GtkGestureDrag *gesture)
{
    const double least_move = 3;
    VtXY to;
    gtk_gesture_drag_get_start_point(gesture, &to.x, &to.y);
    to = (VtXY){(to.x + dx) / vt_canvas_unit(canvas), (to.y + dy) / vt_canvas_unit(canvas)};
    if (canvas->grip != VT_GRIP_BRUSH || !shows_lattice(canvas) || vt_xy_distance(to, canvas->grip_origin) < least_move)
        return;
    paint(canvas, canvas->grip_origin, to, clears(gesture));
    canvas->grip_origin = to;
}

static void on_end(VtCanvas *canvas)
{
    if (canvas->grip != VT_GRIP_BRUSH)
        return;
    canvas->grip = VT_GRIP_NONE;
    vt_session_set_dragging(canvas->session, FALSE);
}

/* The brush is the view's handle, so the canvas moves it with the arrows. */
static gboolean on_key(VtCanvas *canvas, guint key, guint code, GdkModifierType modifiers)
{
    gboolean stocks = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;
    gboolean empties = key == GDK_KEY_Delete || key == GDK_KEY_BackSpace;
    if (!shows_lattice(canvas) || modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK) ||
        !(stocks || empties || (key >= GDK_KEY_Left && key <= GDK_KEY_Down)))
        return FALSE;
    canvas->over_handle = TRUE;
    VtPanelInput input = vt_canvas_input(canvas);
    VtXY at;
    if ((stocks || empties) && vt_panel_handle(canvas->panel, &input, &at))
        paint(canvas, at, at, empties);
    return stocks || empties;
}

void vt_canvas_add_brush(VtCanvas *canvas)
{
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new()), *keys = gtk_event_controller_key_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    gtk_event_controller_set_propagation_phase(drag, GTK_PHASE_CAPTURE);
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_begin), canvas);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_update), canvas);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_end), canvas);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), canvas);
    gtk_widget_add_controller(GTK_WIDGET(canvas), drag);
    gtk_widget_add_controller(GTK_WIDGET(canvas), keys);
}
