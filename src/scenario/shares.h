/* Genotype frequencies, which sum to 1. */
#pragma once

#include "scenario/scenario.h"

/* The slider that starts genotype 0, 1 or 2. */
guint vt_genotype_slider(const VtModel *model, guint genotype);

/* After `slider` has been set: if it is a genotype's, the two others share what is left, in the ratio that they had. */
void vt_scenario_balance(VtScenario *draft, guint slider);
