#include "analysis/matrix.h"
#include "cli/command.h"
int main(int argc, char **argv)
{
    vt_numerics_init();
    return vt_command_main(argv, NULL);
}
