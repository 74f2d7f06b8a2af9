/* GtkSourceView's own provider of words learns a name only seconds after it is typed, and offers those of labels too.
 */
#include "app/sidebar/completion.h"

#include "model/syntax/syntax.h"

/* Shorter beginnings are usually whole names. */
enum { SHORTEST_BEGINNING = 2 };

#define VT_TYPE_PROPOSAL (vt_proposal_get_type())
G_DECLARE_FINAL_TYPE(VtProposal, vt_proposal, VT, PROPOSAL, GObject)

struct _VtProposal {
    GObject parent;
    GRefString *name, *label;
};

static void proposal_interface_init(GtkSourceCompletionProposalInterface *interface)
{
}

G_DEFINE_FINAL_TYPE_WITH_CODE(VtProposal, vt_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, proposal_interface_init))

static void proposal_finalize(GObject *object)
{
    g_ref_string_release(VT_PROPOSAL(object)->name);
    g_ref_string_release(VT_PROPOSAL(object)->label);
    G_OBJECT_CLASS(vt_proposal_parent_class)->finalize(object);
}

static void vt_proposal_class_init(VtProposalClass *class)
{
    G_OBJECT_CLASS(class)->finalize = proposal_finalize;
}

static void vt_proposal_init(VtProposal *self)
{
}

struct _VtCompletion {
    GObject parent;
    VtSession *session; /* weak: GtkSourceView may ask for names after the window has gone */
};

static void propose(GListStore *store, const char *typed, const char *name, const char *label)
{
    if (!g_str_has_prefix(name, typed) || g_str_equal(name, typed))
        return;
    g_autoptr(VtProposal) proposal = g_object_new(VT_TYPE_PROPOSAL, NULL);
    proposal->name = g_ref_string_new(name);
    proposal->label = g_ref_string_new(label);
    g_list_store_append(store, proposal);
}

static gboolean is_in_prose(GtkSourceCompletionContext *context)
{
    GtkTextIter at, start;
    gtk_source_completion_context_get_bounds(context, &at, NULL);
    start = at;
    gtk_text_iter_set_line_offset(&start, 0);
    g_autofree char *before = gtk_text_iter_get_text(&start, &at);
    return strpbrk(before, "\"#") != NULL;
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context, GListModel *list)
{
    VtSession *session = VT_COMPLETION(provider)->session;
    GListStore *store = G_LIST_STORE(list);
    g_autofree char *typed = gtk_source_completion_context_get_word(context);
    gboolean asked =
        gtk_source_completion_context_get_activation(context) == GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED;
    g_list_store_remove_all(store);
    if (!session || is_in_prose(context) || (!asked && g_utf8_strlen(typed, -1) < SHORTEST_BEGINNING))
        return;
    const VtModel *model = vt_session_scenario(session)->model;
    for (guint i = 0; i < model->n_variables; i++)
        propose(store, typed, model->variables[i].name, model->variables[i].label);
    for (guint i = 0; i < model->n_parameters; i++)
        propose(store, typed, model->sliders[i].name, model->sliders[i].label);
    for (guint i = 0; i < model->n_derived; i++)
        propose(store, typed, model->derived[i].name, model->derived[i].label);
    guint count;
    const VtFunction *functions = vt_functions(&count);
    for (guint i = 0; i < count; i++)
        propose(store, typed, functions[i].name, "");
}

static GListModel *populate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context, GError **error)
{
    GListModel *list = G_LIST_MODEL(g_list_store_new(VT_TYPE_PROPOSAL));
    refilter(provider, context, list);
    return list;
}

static void display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
    GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
    gtk_source_completion_cell_set_text(cell,
                                        column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? VT_PROPOSAL(proposal)->name
                                        : column == GTK_SOURCE_COMPLETION_COLUMN_AFTER    ? VT_PROPOSAL(proposal)->label
                                                                                          : NULL);
}

static void activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GtkSourceCompletionProposal *proposal)
{
    GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
    GtkTextIter from, to;
    gtk_source_completion_context_get_bounds(context, &from, &to);
    gtk_text_buffer_delete(buffer, &from, &to);
    gtk_text_buffer_insert(buffer, &from, VT_PROPOSAL(proposal)->name, -1);
}

static void provider_interface_init(GtkSourceCompletionProviderInterface *interface)
{
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(VtCompletion, vt_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER, provider_interface_init))

static void finalize(GObject *object)
{
    g_clear_weak_pointer(&VT_COMPLETION(object)->session);
    G_OBJECT_CLASS(vt_completion_parent_class)->finalize(object);
}

static void vt_completion_class_init(VtCompletionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void vt_completion_init(VtCompletion *self)
{
}

void vt_completion_attach(GtkSourceView *view, VtSession *session)
{
    g_autoptr(VtCompletion) self = g_object_new(VT_TYPE_COMPLETION, NULL);
    g_set_weak_pointer(&self->session, session);
    g_object_set(gtk_source_view_get_completion(view), "show-icons", FALSE, NULL);
    gtk_source_completion_add_provider(gtk_source_view_get_completion(view), GTK_SOURCE_COMPLETION_PROVIDER(self));
}
