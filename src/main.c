#include "analysis/matrices/matrix.h"
#include "app/application.h"
#include "app/toolkit/bundle.h"
#include "app/toolkit/language.h"
#include "cli/command.h"

int main(int argc, char **argv)
{
    vt_bundle_enter();
    vt_language_choose();
    vt_numerics_init();
    return vt_command_main(argv, vt_application_run);
}
