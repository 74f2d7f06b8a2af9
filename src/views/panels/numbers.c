#include "views/panels/numbers.h"

#include "base/number.h"
#include "table/census.h"
#include "words/words.h"

#include <math.h>

static GString *next_cell(GString *csv)
{
    return csv->len > 0 && csv->str[csv->len - 1] != '\n' ? g_string_append_c(csv, ',') : csv;
}

void vt_numbers_add(GString *csv, double value)
{
    char digits[VT_NUMBER_SIZE];
    g_string_append(next_cell(csv), isfinite(value) ? vt_number_print(value, digits) : "");
}

void vt_numbers_add_text(GString *csv, const char *text)
{
    vt_csv_append_text(next_cell(csv), text);
}

void vt_numbers_add_axes(GString *csv, const VtModel *model, VtAxis x, VtAxis y)
{
    vt_numbers_add_text(csv, model->sliders[x.slider].name);
    if (y.slider >= 0)
        vt_numbers_add_text(csv, model->sliders[y.slider].name);
}

void vt_numbers_add_cell(GString *csv, const VtPicture *picture, guint cell)
{
    guint row = cell / picture->columns;
    VtXY from = picture->top_left, to = picture->bottom_right;
    vt_numbers_add(g_string_append_c(csv, '\n'),
                   from.x + (to.x - from.x) * (cell % picture->columns + 0.5) / picture->columns);
    if (picture->rows > 1)
        vt_numbers_add(csv, from.y + (to.y - from.y) * (row + 0.5) / picture->rows);
}

static const char *column_name(const VtModel *model, guint column)
{
    if (column < model->n_slots)
        return column < model->n_variables ? model->variables[column].name : NULL;
    const VtDerived *derived = &model->derived[column - model->n_slots];
    return derived->uses & VT_USES_ORBIT ? derived->name : NULL;
}

void vt_numbers_of_orbit(const VtScene *scene, const VtRequest *request, GString *csv)
{
    const VtModel *model = scene->model;
    const VtOrbit *orbit = scene->study->orbit;
    g_string_append(csv, "n");
    for (guint column = 0; column < orbit->width; column++)
        if (column_name(model, column))
            vt_numbers_add_text(csv, column_name(model, column));
    for (guint row = 0; row < orbit->n_rows; row++) {
        g_string_append_printf(csv, "\n%d", model->first_generation + (int)row);
        for (guint column = 0; column < orbit->width; column++)
            if (column_name(model, column))
                vt_numbers_add(csv, vt_orbit_row(orbit, row)[column]);
    }
}

void vt_numbers_of_spectrum(const VtScene *scene, const VtRequest *request, GString *csv)
{
    const VtCycle *followed = scene->study->followed;
    g_string_append(csv, "re,im,modulus,trace,determinant");
    for (guint i = 0; followed && i < followed->size; i++) {
        VtComplex value = followed->eigenvalues[i];
        vt_numbers_add(g_string_append_c(csv, '\n'), value.re);
        vt_numbers_add(csv, value.im);
        vt_numbers_add(csv, hypot(value.re, value.im));
        vt_numbers_add(csv, followed->trace);
        vt_numbers_add(csv, followed->determinant);
    }
}

void vt_numbers_of_matrix(const VtScene *scene, const VtRequest *request, GString *csv)
{
    const VtLinear *linear = scene->study->linear;
    g_string_append(csv, "from,to,rate,sensitivity,elasticity");
    for (guint i = 0; linear && i < linear->size * linear->size; i++) {
        g_autofree char *from = vt_words_column_id(scene->model, i % linear->size),
                        *to = vt_words_column_id(scene->model, i / linear->size);
        vt_numbers_add_text(g_string_append_c(csv, '\n'), from);
        vt_numbers_add_text(csv, to);
        vt_numbers_add(csv, linear->matrix[i]);
        vt_numbers_add(csv, linear->sensitivity ? linear->sensitivity[i] : NAN);
        vt_numbers_add(csv, linear->elasticity ? linear->elasticity[i] : NAN);
    }
}
