#include "app/sidebar/genotype-counts.h"

#include "analysis/genes/genotypes.h"
#include "app/toolkit/formula-label.h"
#include "base/number.h"
#include "figure/format.h"

#include <math.h>

static const double LEVEL = 0.05, LEAST_EXPECTED = 5;

struct _VtGenotypeCounts {
    GtkBox parent;
    GtkEditable *fields[3];
    VtFormulaLabel *result;
};
G_DEFINE_FINAL_TYPE(VtGenotypeCounts, vt_genotype_counts, GTK_TYPE_BOX)

static char *report(const guint counts[3])
{
    VtGenotypeTest test = vt_genotypes_test(counts);
    const char *verdict = test.exact_p_value < LEVEL
                              ? _("These counts depart from Hardy–Weinberg proportions, at the 0.05 level.")
                              : _("These counts agree with Hardy–Weinberg proportions, at the 0.05 level.");
    gboolean sparse = fmin(test.expected[0], fmin(test.expected[1], test.expected[2])) < LEAST_EXPECTED;
    return g_strdup_printf(
        _("Frequency of A: $p=$%s\nExpected: %s, %s and %s\n$χ^{2}=$%s, with a P-value of %s\nExact P-value: %s\n%s%s%s"),
        vt_format(test.p, 4).text, vt_format(test.expected[0], 4).text, vt_format(test.expected[1], 4).text,
        vt_format(test.expected[2], 4).text, vt_format(test.chi_square, 3).text, vt_format(test.p_value, 3).text,
        vt_format(test.exact_p_value, 3).text, verdict, sparse ? " " : "",
        sparse ? _("With so few expected, trust the exact test only.") : "");
}

static void on_typed(VtGenotypeCounts *self)
{
    guint counts[3] = {0}, given = 0;
    gboolean wrong = FALSE;
    for (guint i = 0; i < 3; i++) {
        const char *text = gtk_editable_get_text(self->fields[i]);
        double value = 0;
        gboolean whole =
            vt_number_parse(text, &value) && value == floor(value) && value >= 0 && value <= VT_LIMIT_GENOTYPE_COUNT;
        vt_widget_set_class(self->fields[i], "error", *text && !whole);
        wrong |= *text && !whole;
        counts[i] = whole ? (guint)value : 0;
        given += whole ? 1 : 0;
    }
    g_autofree char *text =
        wrong ? g_strdup_printf(_("A count is a whole number from 0 to %d."), VT_LIMIT_GENOTYPE_COUNT)
        : given == 3 && counts[0] + counts[1] + counts[2] > 0 ? report(counts)
                                                              : g_strdup(_("Type how many of each were seen."));
    vt_formula_label_set(self->result, text);
}

static void vt_genotype_counts_class_init(VtGenotypeCountsClass *class)
{
}

static void vt_genotype_counts_init(VtGenotypeCounts *self)
{
    static const char *const names[] = {"AA", "Aa", "aa"};
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", _("Test observed counts"), "xalign", 0.0, "css-classes",
                                      (const char *[]){"heading", "section", NULL}, NULL);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    self->result = vt_formula_label_new("", FALSE);
    for (guint i = 0; i < 3; i++) {
        g_autofree char *name = g_strdup_printf(_("Count of %s"), names[i]);
        self->fields[i] =
            g_object_new(GTK_TYPE_ENTRY, "width-chars", 4, "max-width-chars", 4, "xalign", 1.0, "hexpand", TRUE, NULL);
        vt_widget_set_name(self->fields[i], name);
        g_signal_connect_swapped(self->fields[i], "changed", G_CALLBACK(on_typed), self);
        gtk_box_append(GTK_BOX(row), gtk_label_new(names[i]));
        gtk_box_append(GTK_BOX(row), GTK_WIDGET(self->fields[i]));
    }
    gtk_box_append(GTK_BOX(self), heading);
    gtk_box_append(GTK_BOX(self), row);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->result));
    on_typed(self);
}
