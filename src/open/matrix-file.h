/* A projection matrix, or a life table, as a spreadsheet saves it. */
#pragma once

#include "scenario/scenario.h"

/* Errors name the cell. If `recognised` is not NULL, it says whether the file has the shape of either, right or wrong.
 */
VtScenario *vt_scenario_open_matrix(const char *path, gboolean *recognised, GError **error);
