/* The part of a command line that says which model, with which values. */
#pragma once

#include "cli/command.h"

/* An option whose value is kept as typed, in a `char *` that the caller frees. GLib would otherwise convert it from the
 * locale's character set, which fails for a Greek name under the C locale. */
#define VT_OPTION(name, letter, place, help, value)                                                                    \
    {                                                                                                                  \
        name, letter, 0, G_OPTION_ARG_FILENAME, place, help, value                                                     \
    }
#define VT_OPTION_LIST(name, letter, place, help, value)                                                               \
    {                                                                                                                  \
        name, letter, 0, G_OPTION_ARG_FILENAME_ARRAY, place, help, value                                               \
    }

/* Returns the call's scenario. Parses the command's own `entries` and those that every command takes. `fallback` is the
 * model to use when none is named, or NULL. With `steps`, --steps may exceed what a scenario keeps, and is stored
 * there. */
VtScenario *vt_arguments_read(VtCall *call, const GOptionEntry *entries, const char *fallback, guint *steps,
                              GError **error);

/* The slider of this name, or -1 with an error that says which there are. */
int vt_arguments_find_slider(const VtModel *model, const char *name, GError **error);
