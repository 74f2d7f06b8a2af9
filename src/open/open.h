/* From what a user names, a built-in model or a file, to a scenario. */
#pragma once

#include "open/source.h"
#include "scenario/scenario.h"

/* Mends a model's text before it is parsed, and returns the new text. */
typedef char *(*VtAmend)(const char *text, gconstpointer data);

/* `amend` may be NULL. Errors name the file. */
VtScenario *vt_scenario_open(const char *name, VtAmend amend, gconstpointer data, GError **error);
VtScenario *vt_scenario_from_text(const char *text, VtAmend amend, gconstpointer data, GError **error);
