/* A fuzz target takes any text, and must neither crash nor leak. */
#pragma once

#include "scenario/scenario.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size);

/* What each target supplies. NULL, with an error, for a text that it refuses. */
VtScenario *fuzz_read(const char *text, GError **error);
