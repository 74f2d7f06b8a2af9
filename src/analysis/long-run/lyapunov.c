#include "analysis/long-run/lyapunov.h"

#include <math.h>

/* Growth is gathered as a product, and moved into the logarithm only before it could leave a double's range. */
static const double PRODUCT_RANGE = 1e100;

/* A direction that is special for no model. */
static void aim_anywhere(double *vector, guint size, guint which)
{
    for (guint i = 0; i < size; i++)
        vector[i] = (i == which) + 0.3 * sin(1.0 + i + 2.0 * which * i);
}

/* Makes vector `which` orthogonal to those before it and of unit length. Returns the length that it had. */
static double orthonormalise(double *frame, guint size, guint which)
{
    double *vector = frame + which * size, length = 0;
    for (guint earlier = 0; earlier < which; earlier++) {
        double shared = 0;
        for (guint i = 0; i < size; i++)
            shared += vector[i] * frame[earlier * size + i];
        for (guint i = 0; i < size; i++)
            vector[i] -= shared * frame[earlier * size + i];
    }
    for (guint i = 0; i < size; i++)
        length += vector[i] * vector[i];
    length = size == 1 ? fabs(vector[0]) : sqrt(length);
    for (guint i = 0; i < size; i++)
        vector[i] /= length;
    return length;
}

void vt_lyapunov_init(VtLyapunov *lyapunov, guint size, guint count)
{
    *lyapunov = (VtLyapunov){.size = size,
                             .count = count,
                             .steps = 0,
                             .frame = g_new0(double, size *count),
                             .next = g_new0(double, size *count),
                             .logs = g_new(double, count),
                             .products = g_new(double, count)};
    for (guint k = 0; k < count; k++) {
        aim_anywhere(lyapunov->frame + k * size, size, k);
        orthonormalise(lyapunov->frame, size, k);
    }
    vt_lyapunov_restart(lyapunov);
}

void vt_lyapunov_clear(VtLyapunov *lyapunov)
{
    g_free(lyapunov->frame);
    g_free(lyapunov->next);
    g_free(lyapunov->logs);
    g_free(lyapunov->products);
}

void vt_lyapunov_restart(VtLyapunov *lyapunov)
{
    lyapunov->steps = 0;
    for (guint k = 0; k < lyapunov->count; k++) {
        lyapunov->logs[k] = 0;
        lyapunov->products[k] = 1;
    }
}

void vt_lyapunov_step(VtLyapunov *lyapunov, const double *jacobian)
{
    guint n = lyapunov->size;
    double *next = lyapunov->next;
    for (guint k = 0; k < lyapunov->count; k++) {
        for (guint i = 0; i < n; i++) {
            double sum = 0;
            for (guint j = 0; j < n; j++)
                sum += jacobian[i * n + j] * lyapunov->frame[k * n + j];
            next[k * n + i] = sum;
        }
        double length = orthonormalise(next, n, k);
        if (!(length > 0) || isinf(length)) {
            aim_anywhere(next + k * n, n, k);
            orthonormalise(next, n, k);
        }
        double *product = &lyapunov->products[k];
        *product *= length;
        if (!(*product<PRODUCT_RANGE && * product> 1 / PRODUCT_RANGE)) {
            lyapunov->logs[k] += log(*product);
            *product = 1;
        }
    }
    lyapunov->next = lyapunov->frame;
    lyapunov->frame = next;
    lyapunov->steps++;
}

double vt_lyapunov_growth(const VtLyapunov *lyapunov, guint i)
{
    return lyapunov->logs[i] + log(lyapunov->products[i]);
}
