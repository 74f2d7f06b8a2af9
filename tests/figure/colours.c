/* The themes, for the back of a room and for colour-blind readers. */
#include "support/support.h"

typedef struct {
    double r, g, b;
} Light;

static double linear(VtColour channel)
{
    double value = (channel & 255) / 255.0;
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static Light light_of(VtColour colour)
{
    return (Light){linear(colour >> 24), linear(colour >> 16), linear(colour >> 8)};
}

static double dot(const double *row, Light light)
{
    return CLAMP(row[0] * light.r + row[1] * light.g + row[2] * light.b, 0, 1);
}

static const double LUMINANCE[] = {0.2126, 0.7152, 0.0722};

/* As WCAG 2 defines it. */
static double contrast(VtColour a, VtColour b)
{
    double ratio = (dot(LUMINANCE, light_of(a)) + 0.05) / (dot(LUMINANCE, light_of(b)) + 0.05);
    return fmax(ratio, 1 / ratio);
}

static void test_contrast(void)
{
    assert_near(contrast(0x000000FF, 0xFFFFFFFF), 21, 1e-9);
    const VtTheme *theme = vt_theme_find("projector");
    VtColour inks[] = {theme->text, theme->muted, theme->accent, theme->warning};
    for (guint i = 0; i < G_N_ELEMENTS(inks) + VT_SERIES; i++)
        g_assert_cmpfloat(contrast(i < VT_SERIES ? theme->series[i] : inks[i - VT_SERIES], theme->ground), >=, 4.5);
    VtColour fills[] = {theme->stable_light, theme->stable_deep, theme->absent, theme->marginal, theme->note_ground};
    for (guint i = 0; i < G_N_ELEMENTS(fills); i++)
        g_assert_cmpfloat(contrast(theme->muted, fills[i]), >=, 4.5);
    g_assert_cmpfloat(contrast(theme->faint, theme->ground), >=, 4.5);
}

static double lab_curve(double value)
{
    return value > 216.0 / 24389 ? cbrt(value) : (24389.0 / 27 * value + 16) / 116;
}

/* CIE L*a*b* of a colour as it is seen through `eye`. */
static Light seen(VtColour colour, const double eye[3][3])
{
    Light light = light_of(colour);
    light = (Light){dot(eye[0], light), dot(eye[1], light), dot(eye[2], light)};
    double x = lab_curve(dot((double[]){0.4339, 0.3762, 0.1899}, light)), y = lab_curve(dot(LUMINANCE, light)),
           z = lab_curve(dot((double[]){0.0178, 0.1095, 0.8727}, light));
    return (Light){116 * y - 16, 500 * (x - y), 200 * (y - z)};
}

/* The first three series are those of nearly every model. Later ones rely on their markers. */
static void test_colour_blindness(void)
{
    /* Protanopia, deuteranopia and tritanopia, from Machado, Oliveira and Fernandes (2009). */
    static const double eyes[][3][3] = {
        {{0.152286, 1.052583, -0.204868}, {0.114503, 0.786281, 0.099216}, {-0.003882, -0.048116, 1.051998}},
        {{0.367322, 0.860646, -0.227968}, {0.280085, 0.672501, 0.047413}, {-0.011820, 0.042940, 0.968881}},
        {{1.255528, -0.076749, -0.178779}, {-0.078411, 0.930809, 0.147602}, {0.004733, 0.691367, 0.303900}},
    };
    static const char *const ids[] = {"light", "dark", "projector"};
    for (guint i = 0; i < G_N_ELEMENTS(ids) * G_N_ELEMENTS(eyes); i++) {
        const VtTheme *theme = vt_theme_find(ids[i / 3]);
        VtColour pairs[][2] = {{theme->series[0], theme->series[1]},   {theme->series[1], theme->series[2]},
                               {theme->series[0], theme->series[2]},   {theme->stable_light, theme->stable_deep},
                               {theme->stable_light, theme->unstable}, {theme->early, theme->late}};
        for (guint j = 0; j < G_N_ELEMENTS(pairs); j++) {
            Light a = seen(pairs[j][0], eyes[i % 3]), b = seen(pairs[j][1], eyes[i % 3]);
            double distance = hypot(hypot(a.r - b.r, a.g - b.g), a.b - b.b);
            /* Four times the least difference that can be noticed. */
            if (distance < 4 * 2.3)
                g_test_fail_printf("%s, eye %u, pair %u: %.1f", theme->id, i % 3, j, distance);
        }
    }
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/colours/contrast", test_contrast);
    g_test_add_func("/colours/colour-blindness", test_colour_blindness);
    return g_test_run();
}
