/* The built-in models: the files of data/models, compiled in as resources. */
#pragma once

#include "model/model.h"

#define VT_DEFAULT_MODEL "plant-herbivore"

/* The identifiers in teaching order, ending with NULL. */
const char *const *vt_catalogue_ids(void);

VtModel *vt_catalogue_load(const char *id, GError **error);

/* Whether `name` stands for a file rather than for something built in. */
gboolean vt_name_is_file(const char *name);
