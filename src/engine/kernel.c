#include "engine/kernel.h"

#include "engine/simd.h"
#include "model/graph/operation.h"

/* With ASan's checks in every copy, unrolled loops take a minute to compile. */
#ifdef __SANITIZE_ADDRESS__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 4")
#endif

/* Operands that `value` does not name are never loaded. */
#define EACH(value)                                                                                                    \
    UNROLLED for (guint i = 0; i < vectors; i++)                                                                       \
    {                                                                                                                  \
        G_GNUC_UNUSED VtVector a = pa[i], b = pb[i], c = pc[i], d = pd[i];                                             \
        out[i] = (value);                                                                                              \
    }                                                                                                                  \
    break

static inline VtVector unless_undefined(VtVector a, VtVector b, VtVector value)
{
    return VT_SELECT((a != a) | (b != b), VT_SPLAT((double)NAN), value); // NOLINT(misc-redundant-expression)
}

/* SLEEF's log1p overflows above 1e307, where the 1 no longer counts. */
static inline VtVector log_of_one_plus(VtVector a)
{
    const double huge = 0x1p1000, factor = 0x1p-64;
    return VT_MATH(log1p)(VT_SELECT(a > huge, a * factor, a)) +
           VT_SELECT(a > huge, VT_SPLAT(64 * M_LN2), VT_SPLAT(-0.0));
}

#define TRUTH(test) unless_undefined(a, b, VT_SELECT(test, VT_SPLAT(1.0), VT_SPLAT(0.0)))

static void execute_by_lane(const VtInstruction *at, double *registers, guint lanes)
{
    const double *a = registers + (gsize)at->operands[0] * VT_LANE_STRIDE;
    const double *b = registers + (gsize)at->operands[1] * VT_LANE_STRIDE;
    const double *c = registers + (gsize)at->operands[2] * VT_LANE_STRIDE;
    double *out = registers + (gsize)at->target * VT_LANE_STRIDE;
    for (guint i = 0; i < lanes; i++)
        out[i] = vt_op_evaluate((VtOp)at->code, a[i], b[i], c[i]);
}

static inline VtVector *vectors_of(double *registers, guint index)
{
    return (VtVector *)(gpointer)(registers + (gsize)index * VT_LANE_STRIDE);
}

G_ALWAYS_INLINE static inline void execute_one(const VtInstruction *at, double *registers, guint vectors)
{
    const VtVector *pa = vectors_of(registers, at->operands[0]), *pb = vectors_of(registers, at->operands[1]);
    const VtVector *pc = vectors_of(registers, at->operands[2]), *pd = vectors_of(registers, at->operands[3]);
    VtVector *out = vectors_of(registers, at->target);
    switch (at->code) {
    case VT_CODE_COPY: EACH(a);
    case VT_CODE_GUARD: EACH(VT_SELECT(a < 0, VT_SPLAT((double)NAN), a));
    case VT_CODE_MUL_EXP: EACH(a * VT_MATH(exp)(b));
    case VT_OP_NEG: EACH(-a);
    case VT_OP_ADD: EACH(a + b);
    case VT_OP_SUB: EACH(a - b);
    case VT_OP_MUL: EACH(a * b);
    case VT_OP_DIV: EACH(a / b);
    case VT_OP_EXP: EACH(VT_MATH(exp)(a));
    case VT_OP_EXPM1: EACH(vt_vector_expm1(a));
    case VT_OP_LOG: EACH(VT_MATH(log)(a));
    case VT_OP_LOG1P: EACH(log_of_one_plus(a));
    case VT_OP_LOG10: EACH(VT_MATH(log10)(a));
    case VT_OP_SIN: EACH(VT_MATH(sin)(a));
    case VT_OP_COS: EACH(VT_MATH(cos)(a));
    case VT_OP_TAN: EACH(VT_MATH(tan)(a));
    case VT_OP_ATAN: EACH(VT_MATH(atan)(a));
    case VT_OP_TANH: EACH(VT_MATH(tanh)(a));
    case VT_OP_POW: EACH(unless_undefined(a, b, VT_MATH(pow)(a, b)));
    case VT_OP_ABS: EACH(VT_SELECT(a < 0, -a, a + 0.0));
    case VT_OP_MIN: EACH(unless_undefined(a, b, VT_SELECT(a < b, a, b)));
    case VT_OP_MAX: EACH(unless_undefined(a, b, VT_SELECT(a > b, a, b)));
    case VT_OP_LT: EACH(TRUTH(a < b));
    case VT_OP_LE: EACH(TRUTH(a <= b));
    case VT_OP_EQ: EACH(TRUTH(a == b));
    case VT_OP_NE: EACH(TRUTH(a != b));
    case VT_OP_IF: EACH(unless_undefined(a, a, VT_SELECT(a != 0, b, c)));
#define FUSED(name, value)                                                                                             \
    case VT_CODE_##name: EACH(value);
        VT_FUSIONS(FUSED)
#undef FUSED
    default: execute_by_lane(at, registers, vectors * VT_WIDTH); break;
    }
}

static void execute(const VtInstruction *code, guint count, double *registers, guint lanes, guint repeats)
{
    guint vectors = (lanes + VT_WIDTH - 1) / VT_WIDTH;
    for (guint repeat = 0; repeat < repeats; repeat++)
        for (guint i = 0; i < count; i++)
            execute_one(&code[i], registers, vectors);
}

static inline VtVector load(const double *from)
{
    VtVector vector;
    memcpy(&vector, from, sizeof vector);
    return vector;
}

static gboolean take(const double *lanes, double *to, guint count, double least)
{
    /* Zero times a value is zero, unless that is not finite. */
    VtVector lowest = VT_SPLAT(least), zeros = VT_SPLAT(0.0);
    for (guint i = 0; i < count; i += VT_WIDTH) {
        VtVector value = load(lanes + i);
        memcpy(to + i, &value, sizeof value);
        lowest = vt_vector_min(value, lowest);
        zeros += 0 * value;
    }
    double found[VT_WIDTH];
    lowest += zeros;
    memcpy(found, &lowest, sizeof found);
    gboolean good = TRUE;
    for (guint i = 0; i < VT_WIDTH; i++)
        good &= found[i] >= least;
    return good;
}

/* Pairs are added first, so that eight equal neighbours give exactly eight times one. */
#define DISPERSED(read, i)                                                                                             \
    (stay * read(level + (i)) +                                                                                        \
     share * (((read(above + (i)-1) + read(above + (i) + 1)) + (read(below + (i)-1) + read(below + (i) + 1))) +        \
              ((read(level + (i)-1) + read(level + (i) + 1)) + (read(above + (i)) + read(below + (i))))))

static void disperse(const double *const lines[3], double *to, guint count, double fraction, VtTally *tally)
{
    const double *above = lines[0], *level = lines[1], *below = lines[2], stay = 1 - fraction, share = fraction / 8;
    VtVector sums = load(tally->sums), lowest = load(tally->least), highest = load(tally->most);
    gsize i = 0;
    for (; i + VT_WIDTH <= count; i += VT_WIDTH) {
        VtVector value = DISPERSED(load, i);
        memcpy(to + i, &value, sizeof value);
        sums += value;
        lowest = vt_vector_min(value, lowest);
        highest = vt_vector_max(value, highest);
    }
    memcpy(tally->sums, &sums, sizeof sums);
    memcpy(tally->least, &lowest, sizeof lowest);
    memcpy(tally->most, &highest, sizeof highest);
    for (; i < count; i++) {
        tally->sums[0] += to[i] = DISPERSED(*, i);
        tally->least[0] = MIN(tally->least[0], to[i]);
        tally->most[0] = MAX(tally->most[0], to[i]);
    }
}

extern const VtKernel G_PASTE(vt_kernel_, VT_KERNEL);
const VtKernel G_PASTE(vt_kernel_, VT_KERNEL) = {G_STRINGIFY(VT_KERNEL), execute, take, disperse};
