/* voltine models */
#include "cli/command.h"
#include "model/reading/catalogue.h"

static gboolean run(VtCall *call, GError **error)
{
    if (!g_option_context_parse_strv(call->context, &call->arguments, error))
        return FALSE;
    if (call->arguments[1])
        return vt_command_refuse(error, _("“%s” is one argument too many."), call->arguments[1]);
    for (const char *const *id = vt_catalogue_ids(); *id; id++) {
        g_autoptr(VtModel) model = vt_catalogue_load(*id, error);
        if (!model)
            return FALSE;
        g_print("%s\t%s\n", *id, model->title);
    }
    return TRUE;
}

const VtCommand vt_command_models = {
    .name = "models", .usage = NULL, .summary = N_("List the built-in models"), .run = run};
