/* Chooses among the compiled kernels at run time. */
#include "engine/kernel.h"
#include "engine/simd.h"

#define DECLARE(name, supported) extern const VtKernel vt_kernel_##name;
VT_INSTRUCTION_SETS(DECLARE)

#define PLACE(name, supported) PLACE_##name,
enum { VT_INSTRUCTION_SETS(PLACE) N_KERNELS };

#define OFFER(name, supported)                                                                                         \
    if (supported)                                                                                                     \
        kernels[count++] = &vt_kernel_##name;

const VtKernel *const *vt_kernels(void)
{
    static const VtKernel *kernels[N_KERNELS + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        guint count = 0;
        VT_INSTRUCTION_SETS(OFFER)
        g_once_init_leave(&ready, count);
    }
    return kernels;
}

const VtKernel *vt_kernel_default(void)
{
    static const VtKernel *chosen;
    if (g_once_init_enter(&chosen)) {
        const VtKernel *const *kernel = vt_kernels();
        while (kernel[1] && g_strcmp0((*kernel)->name, g_getenv("VOLTINE_KERNEL")) != 0)
            kernel++;
        g_once_init_leave(&chosen, *kernel);
    }
    return chosen;
}
