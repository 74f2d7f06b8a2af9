#include "fuzz/target.h"
#include "model/xpp/xpp.h"
#include "open/open.h"

VtScenario *fuzz_read(const char *text, GError **error)
{
    g_autofree char *translated = vt_xpp_translate(text, error);
    return translated ? vt_scenario_from_text(translated, NULL, NULL, error) : NULL;
}
