/* The options for a grid of patches and for replicates. */
#pragma once

#include "cli/command.h"

typedef struct {
    char *lattice, *edges, *fill, *replicates;
    GStrv dispersals;
} VtSpaceOptions;

void vt_space_options_clear(VtSpaceOptions *options);
void vt_space_options_add(VtSpaceOptions *options, VtCall *call);
/* `steps` is how many generations will be run. */
gboolean vt_space_options_apply(const VtSpaceOptions *options, VtScenario *draft, guint steps, GError **error);

/* For a command that analyses: says so if the model has draws or a grid, which it leaves out. */
void vt_space_warn_of_mean(const VtScenario *scenario);
