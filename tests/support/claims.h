/* Holds what a picture says, cell by cell, against the careful answer for that cell alone. */
#pragma once

#include "scenario/scenario.h"

/* `numbers` is the CSV of the scenario's first panel. Returns how many claims it checked. */
guint check_claims(const VtScenario *scenario, const char *numbers);
