#include "app/data/fit-report.h"

#include "app/toolkit/formula-label.h"
#include "words/words.h"

#include <math.h>

enum { MOST_ESTIMATES = 60 };

/* Takes `text`. */
static GtkWidget *add_text(GtkBox *box, char *text, const char *css_class)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                    "xalign", 0.0F, NULL);
    gtk_widget_add_css_class(label, css_class);
    gtk_box_append(box, label);
    g_free(text);
    return label;
}

/* The value is given as far as the second digit of its error. */
static char *write_estimate(const VtModel *model, const VtFit *fit, guint i)
{
    double value = fit->values[fit->sliders[i]], error = vt_fit_standard_error(fit, i);
    int digits =
        isnormal(error) && value != 0 ? (int)CLAMP(floor(log10(fabs(value))) - floor(log10(error)) + 2, 3, 8) : 4;
    g_autofree char *text =
        g_strconcat(vt_format(value, digits).text, " ± ", isfinite(error) ? vt_format(error, 2).text : "?", NULL);
    return vt_words_assignment_text(model->sliders[fit->sliders[i]].notation, text);
}

void vt_report_fit(GtkBox *box, const VtModel *model, const VtFit *fit)
{
    vt_box_empty(box);
    gtk_widget_set_visible(GTK_WIDGET(box), fit != NULL);
    if (!fit)
        return;
    add_text(box, g_strdup(_("Estimate ± standard error")), "caption-heading");
    for (guint i = 0; i < MIN(fit->count, MOST_ESTIMATES + 1); i++) {
        g_autofree char *markup = i < MOST_ESTIMATES ? write_estimate(model, fit, i) : g_strdup("⋮");
        gtk_box_append(box, GTK_WIDGET(vt_formula_label_new(markup, FALSE)));
    }
    add_text(box,
             g_strdup_printf(
                 ngettext("%u observation, squared errors %s", "%u observations, squared errors %s", fit->observations),
                 fit->observations, vt_format(fit->rss, 4).text),
             "caption");
    if (isfinite(vt_fit_aicc(fit)))
        gtk_widget_set_tooltip_text(
            add_text(box, g_strdup_printf(_("AICc %s (lower is better)"), vt_format_fixed(vt_fit_aicc(fit), 1).text),
                     "caption"),
            _("Akaike's criterion weighs the errors against the number of parameters. Compare it only between fits of "
              "the same counts by the same method."));
    char *warning = vt_fit_warning(fit, model);
    if (warning)
        add_text(box, warning, "warning");
}

static GtkWidget *new_rank_button(const VtRank *rank)
{
    g_autofree char *standing = isnan(rank->behind) ? g_strdup(rank->fit ? _("too few counts to rank it") : _("no fit"))
                                                    : g_strdup_printf(_("%s%% of the evidence, AICc %s"),
                                                                      vt_format_fixed(100 * rank->weight, 0).text,
                                                                      vt_format_fixed(vt_fit_aicc(rank->fit), 1).text);
    GtkBox *lines = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    add_text(lines, g_strdup(rank->model->title), "heading");
    add_text(lines, g_strdup(standing), "caption");
    if (rank->remark)
        gtk_widget_add_css_class(add_text(lines, g_strdup(rank->remark), "caption"), "warning");
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", lines, "has-frame", FALSE, NULL);
    g_autofree char *name = g_strjoin(". ", rank->model->title, standing, rank->remark, NULL);
    vt_widget_set_name(button, name);
    gtk_widget_add_css_class(button, "choice");
    return button;
}

void vt_report_ranking(GtkBox *box, const GArray *ranks, const char *action)
{
    vt_box_empty(box);
    gtk_widget_set_visible(GTK_WIDGET(box), ranks != NULL);
    if (!ranks)
        return;
    add_text(box, g_strdup(_("The best model first. Choose one to see it.")), "caption-heading");
    for (guint i = 0; i < ranks->len; i++) {
        GtkWidget *button = new_rank_button(&g_array_index(ranks, VtRank, i));
        gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", i);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
        gtk_box_append(box, button);
    }
}
