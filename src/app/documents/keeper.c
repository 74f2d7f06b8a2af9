#include "app/documents/keeper.h"

#include "app/documents/recent.h"
#include "app/toolkit/dialogs.h"
#include "base/file.h"

enum { COPY_DELAY_MS = 700 };

typedef enum { RESTING, ASKING, CHOOSING, CONFIRMING } State;

struct VtKeeper {
    const VtDesk *desk;
    const VtWorkKind *kind;
    gpointer work;
    VtOrigin origin;
    State state;
    VtNext next;       /* empty at rest */
    VtWorker *printer; /* of a large copy */
    guint copy_delay;
    gboolean copy_needed, warned;
};

void vt_next_run(VtNext next)
{
    if (next.call)
        next.call(next.data);
    if (next.free)
        next.free(next.data);
}

static void drop_next(VtNext next)
{
    next.call = NULL;
    vt_next_run(next);
}

/* What waited may end the window, and the keeper with it. */
static void come_to_rest(VtKeeper *keeper, gboolean goes_on)
{
    VtNext next = keeper->next;
    keeper->next = (VtNext){0};
    keeper->state = RESTING;
    (goes_on ? vt_next_run : drop_next)(next);
}

static gboolean accept_request(VtKeeper *keeper, VtNext next)
{
    if (keeper->state != RESTING) {
        drop_next(next);
        return FALSE;
    }
    keeper->next = next;
    vt_session_flush(keeper->desk->session);
    return TRUE;
}

static void store_copy(VtKeeper *keeper, const char *text)
{
    if ((text && vt_recovery_keep(keeper->desk->recovery, keeper->kind->part, text, &keeper->origin)) || keeper->warned)
        return;
    keeper->warned = TRUE;
    vt_session_tell(keeper->desk->session, _("No copy of your work can be kept against a crash. Save it soon."));
}

static void on_printed(gpointer result, gconstpointer input, gpointer keeper)
{
    g_autofree char *text = result;
    store_copy(keeper, *text ? text : NULL);
}

static void keep_copy(VtKeeper *keeper)
{
    if (keeper->kind->print_apart && keeper->kind->print_apart(keeper->work, keeper->printer))
        return;
    vt_worker_cancel(keeper->printer);
    g_autofree char *text = keeper->kind->print(keeper->work, NULL);
    store_copy(keeper, text);
}

static gboolean on_copy_due(gpointer data)
{
    VtKeeper *keeper = data;
    if (vt_worker_is_busy(keeper->printer))
        return G_SOURCE_CONTINUE;
    keeper->copy_delay = 0;
    keep_copy(keeper);
    return G_SOURCE_REMOVE;
}

void vt_keeper_follow(VtKeeper *keeper)
{
    if (!keeper->copy_needed && !keeper->kind->is_unsaved(keeper->work)) {
        g_clear_handle_id(&keeper->copy_delay, g_source_remove);
        vt_worker_cancel(keeper->printer);
        vt_recovery_drop(keeper->desk->recovery, keeper->kind->part);
    } else if (!keeper->copy_delay) {
        keeper->copy_delay = g_timeout_add(COPY_DELAY_MS, on_copy_due, keeper);
    }
}

void vt_keeper_need_copy(VtKeeper *keeper, gboolean needed)
{
    if (needed == keeper->copy_needed)
        return;
    keeper->copy_needed = needed;
    g_clear_handle_id(&keeper->copy_delay, g_source_remove);
    if (needed || keeper->kind->is_unsaved(keeper->work))
        keep_copy(keeper);
    else
        vt_keeper_follow(keeper);
}

void vt_keeper_set_origin(VtKeeper *keeper, VtOrigin origin)
{
    vt_worker_cancel(keeper->printer);
    vt_origin_clear(&keeper->origin);
    keeper->origin = origin;
    if (origin.path)
        vt_recent_add(origin.path);
}

const char *vt_keeper_path(const VtKeeper *keeper)
{
    return keeper->origin.path;
}

static void give_up(VtKeeper *keeper, const GError *error)
{
    vt_dialog_complain(keeper->desk->window, _(keeper->kind->failure), error->message);
    come_to_rest(keeper, FALSE);
}

static void write_to(VtKeeper *keeper, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = keeper->kind->print(keeper->work, &error);
    if (!text || !vt_file_write(path, text, strlen(text), &error)) {
        give_up(keeper, error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path),
                    *message = g_strdup_printf(_(keeper->kind->success), name);
    vt_keeper_set_origin(keeper, vt_origin_of(path));
    keeper->kind->on_saved(keeper->work);
    vt_keeper_follow(keeper);
    vt_session_tell(keeper->desk->session, message);
    come_to_rest(keeper, TRUE);
}

/* The chooser has asked before it gave the name of an existing file. */
static void on_name_chosen(const char *path, gpointer data)
{
    VtKeeper *keeper = data;
    if (!path) {
        come_to_rest(keeper, FALSE);
        return;
    }
    const char *suffix = keeper->kind->suffix;
    g_autoptr(GError) error = NULL;
    g_autofree char *whole = vt_dialog_complete_name(path, vt_name_has_suffix(path, suffix) ? "" : suffix, &error);
    if (whole)
        write_to(keeper, whole);
    else
        give_up(keeper, error);
}

static void choose_name(VtKeeper *keeper)
{
    const char *path = keeper->origin.path;
    g_autofree char *stem = keeper->kind->suggest_name(keeper->work);
    g_autofree char *name = path && vt_name_has_suffix(path, keeper->kind->suffix)
                                ? g_filename_display_basename(path)
                                : g_strconcat(stem, keeper->kind->suffix, NULL);
    keeper->state = CHOOSING;
    vt_dialog_save(keeper->desk->window, _(keeper->kind->choosing), name, on_name_chosen, keeper);
}

static void on_replacing_answered(VtAnswer answer, gpointer data)
{
    VtKeeper *keeper = data;
    if (answer == VT_ANSWER_DISCARD)
        write_to(keeper, keeper->origin.path);
    else if (answer == VT_ANSWER_SAVE)
        choose_name(keeper);
    else
        come_to_rest(keeper, FALSE);
}

/* By its content, since a shared folder's clock may be coarse or wrong, and synchronising touches every file. */
static gboolean has_changed(const VtOrigin *origin)
{
    g_autofree char *digest = vt_file_digest(origin->path);
    return g_file_test(origin->path, G_FILE_TEST_IS_REGULAR) && (!digest || g_strcmp0(digest, origin->digest) != 0);
}

static void save(VtKeeper *keeper)
{
    if (!keeper->origin.path) {
        choose_name(keeper);
    } else if (has_changed(&keeper->origin)) {
        g_autofree char *name = g_filename_display_basename(keeper->origin.path);
        keeper->state = CONFIRMING;
        vt_dialog_ask_to_replace(keeper->desk->window, name, on_replacing_answered, keeper);
    } else {
        write_to(keeper, keeper->origin.path);
    }
}

void vt_keeper_save(VtKeeper *keeper, VtNext next)
{
    if (accept_request(keeper, next))
        save(keeper);
}

void vt_keeper_save_as(VtKeeper *keeper, VtNext next)
{
    if (accept_request(keeper, next))
        choose_name(keeper);
}

static void on_saving_answered(VtAnswer answer, gpointer data)
{
    if (answer == VT_ANSWER_SAVE)
        save(data);
    else
        come_to_rest(data, answer == VT_ANSWER_DISCARD);
}

void vt_keeper_leave(VtKeeper *keeper, gboolean at_risk, VtNext next)
{
    if (!accept_request(keeper, next))
        return;
    if (at_risk) {
        keeper->state = ASKING;
        vt_dialog_ask_to_save(keeper->desk->window, _(keeper->kind->question), on_saving_answered, keeper);
    } else {
        come_to_rest(keeper, TRUE);
    }
}

VtKeeper *vt_keeper_new(const VtDesk *desk, const VtWorkKind *kind, gpointer work)
{
    VtKeeper *keeper = g_new(VtKeeper, 1);
    *keeper = (VtKeeper){.desk = desk, .kind = kind, .work = work, .printer = vt_worker_new(on_printed, keeper)};
    return keeper;
}

void vt_keeper_free(VtKeeper *keeper)
{
    g_clear_handle_id(&keeper->copy_delay, g_source_remove);
    vt_worker_free(keeper->printer);
    drop_next(keeper->next);
    vt_origin_clear(&keeper->origin);
    g_free(keeper);
}
