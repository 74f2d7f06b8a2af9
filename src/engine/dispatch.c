/* Chooses among the compiled kernels at run time. */
#include "engine/kernel.h"

extern const VtKernel vt_kernel_scalar, vt_kernel_baseline, vt_kernel_avx2, vt_kernel_avx512;

const VtKernel *const *vt_kernels(void)
{
    static const VtKernel *kernels[5];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        guint count = 0;
        kernels[count++] = &vt_kernel_scalar;
#if defined(__x86_64__) || defined(__aarch64__)
        kernels[count++] = &vt_kernel_baseline;
#endif
#ifdef __x86_64__
        if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
            kernels[count++] = &vt_kernel_avx2;
        if (__builtin_cpu_supports("avx512f"))
            kernels[count++] = &vt_kernel_avx512;
#endif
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
