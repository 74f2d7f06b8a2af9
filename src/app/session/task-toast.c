#include "app/session/task-toast.h"

enum { INTERVAL_MS = 150, BAR_WIDTH = 120 };

typedef struct {
    /* Borrowed. */
    AdwToastOverlay *toasts;
    VtSession *session;
    GtkProgressBar *bar; /* in the toast */

    AdwToast *toast; /* NULL while none is shown */
    guint timer;
} TaskToast;

static void forget_toast(TaskToast *self)
{
    if (self->toast)
        g_signal_handlers_disconnect_by_data(self->toast, self);
    g_clear_object(&self->toast);
}

/* Its button dismisses it, and so does its cross. */
static void on_dismissed(TaskToast *self)
{
    forget_toast(self);
    vt_session_cancel_task(self->session);
}

static void show_toast(TaskToast *self, const char *title)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    self->bar = g_object_new(GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, "width-request", BAR_WIDTH, NULL);
    vt_widget_set_name(self->bar, title);
    gtk_box_append(GTK_BOX(row), gtk_label_new(title));
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(self->bar));
    self->toast = g_object_new(ADW_TYPE_TOAST, "custom-title", row, "button-label", _("_Cancel"), "timeout", 0,
                               "priority", ADW_TOAST_PRIORITY_HIGH, NULL);
    g_signal_connect_swapped(self->toast, "dismissed", G_CALLBACK(on_dismissed), self);
    adw_toast_overlay_add_toast(self->toasts, g_object_ref(self->toast));
}

static gboolean on_tick(gpointer data)
{
    TaskToast *self = data;
    double fraction;
    const char *title = vt_session_task(self->session, &fraction);
    if (title && fraction >= 0 && !self->toast)
        show_toast(self, title);
    if (self->toast)
        vt_progress_bar_show(self->bar, fraction);
    return G_SOURCE_CONTINUE;
}

static void on_task(AdwToastOverlay *toasts)
{
    TaskToast *self = g_object_get_data(G_OBJECT(toasts), "task-toast");
    g_autoptr(AdwToast) toast = self->toast ? g_object_ref(self->toast) : NULL;
    forget_toast(self);
    if (toast)
        adw_toast_dismiss(toast);
    g_clear_handle_id(&self->timer, g_source_remove);
    double fraction;
    if (vt_session_task(self->session, &fraction))
        self->timer = g_timeout_add(INTERVAL_MS, on_tick, self);
}

static void task_toast_free(gpointer data)
{
    TaskToast *self = data;
    forget_toast(self);
    g_clear_handle_id(&self->timer, g_source_remove);
    g_free(self);
}

void vt_task_toast_attach(AdwToastOverlay *toasts, VtSession *session)
{
    g_object_set_data_full(G_OBJECT(toasts), "task-toast",
                           g_memdup2(&(TaskToast){.toasts = toasts, .session = session}, sizeof(TaskToast)),
                           task_toast_free);
    g_signal_connect_object(session, "task", G_CALLBACK(on_task), toasts, G_CONNECT_SWAPPED);
}
