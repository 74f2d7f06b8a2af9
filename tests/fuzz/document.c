#include "scenario/document.h"
#include "fuzz/target.h"

VtScenario *fuzz_read(const char *text, GError **error)
{
    return vt_document_parse(text, error);
}
