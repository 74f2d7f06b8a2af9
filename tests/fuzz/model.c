#include "fuzz/target.h"
#include "open/open.h"

VtScenario *fuzz_read(const char *text, GError **error)
{
    return vt_scenario_from_text(text, NULL, NULL, error);
}
