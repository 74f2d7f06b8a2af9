/* Carrying what the user has set across an edit of the model's text. */
#pragma once

#include "scenario/scenario.h"

/* Values, ranges, generations, panels and the picked equilibrium go by name, and stay as they were, except where the
 * edit itself changed them. */
VtScenario *vt_scenario_rebase(const VtScenario *scenario, VtModel *model);
