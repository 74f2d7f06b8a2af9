#include "analysis/matrix.h"
#include "app/application.h"
#include "cli/command.h"
#include "config.h"

#include <locale.h>

int main(int argc, char **argv)
{
    g_autofree char *translations = vt_application_build_folder("po");
    (void)setlocale(LC_ALL, "");
    bindtextdomain("voltine", translations ? translations : VT_LOCALE_DIR);
    bind_textdomain_codeset("voltine", "UTF-8");
    textdomain("voltine");
    vt_numerics_init();
    return vt_command_main(argv, vt_application_run);
}
