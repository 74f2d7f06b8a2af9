/* Variables that the libraries read as they start, and that the programs which this one starts must not inherit. */
#pragma once

void vt_environment_lend(const char *name, const char *value);

/* Puts back whatever was there before. */
void vt_environment_restore(void);
