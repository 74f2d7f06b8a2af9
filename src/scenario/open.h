/* From what a user names, a built-in model or a file, to a scenario. */
#pragma once

#include "scenario/scenario.h"

/* Whether `name` stands for a file rather than for a built-in model. */
gboolean vt_name_is_file(const char *name);
/* Whether its name is that of a spreadsheet. Opened as a model, such a file is a matrix or a life table. */
gboolean vt_name_is_table(const char *name);
/* In any letter case. */
gboolean vt_name_has_suffix(const char *name, const char *suffix);

/* Mends a model's text before it is parsed, and returns the new text. */
typedef char *(*VtAmend)(const char *text, gconstpointer data);

/* `amend` may be NULL. Errors name the file. */
VtScenario *vt_scenario_open(const char *name, VtAmend amend, gconstpointer data, GError **error);
VtScenario *vt_scenario_from_text(const char *text, VtAmend amend, gconstpointer data, GError **error);
