/* What the commands and saving do to files that exist already, and to files that were renamed. */
#include "base/file.h"
#include "open/open.h"
#include "scenario/document.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <grp.h>
#include <sys/wait.h>
#include <unistd.h>

static void expect(int status, const char *line)
{
    g_auto(Outcome) outcome = run_voltine(line);
    if (outcome.status != status)
        g_error("“%s” ends with %d: %s", line, outcome.status, outcome.err);
}

static void refuses_to_overwrite(const char *name, const char *line)
{
    g_autofree char *path = scratch_path(name), *before = vt_file_digest(path);
    g_auto(Outcome) outcome = run_voltine(line);
    g_autofree char *after = vt_file_digest(path);
    g_assert_cmpint(outcome.status, ==, 2);
    assert_contains(outcome.err, "would overwrite");
    g_assert_cmpstr(after, ==, before);
}

static void test_inputs_stay(void)
{
    write_scratch("s.csv", "t,P\n0,2\n1,5\n2,8\n3,9\n", -1);
    write_scratch("m.csv", "0;2\n0.5;0.1\n", -1);
    g_autofree char *alias = scratch_path("alias.csv"), *document = scratch_path("alias.voltine");
    g_assert_true(symlink("s.csv", alias) == 0 && symlink("s.csv", document) == 0);
    refuses_to_overwrite("s.csv", "plot ricker --view trajectory --data s.csv -o s.csv");
    refuses_to_overwrite("s.csv", "plot ricker --view trajectory --data ./s.csv -o alias.csv");
    refuses_to_overwrite("s.csv", "fit ricker s.csv --save alias.voltine");
    refuses_to_overwrite("m.csv", "plot m.csv --view trajectory -o m.csv");
    refuses_to_overwrite("m.csv", "plot --matrix m.csv --view trajectory -o m.csv");

    expect(0, "plot ricker --view trajectory --size 200x200 --data s.csv --embed-data -o f.png --save d.voltine");
    refuses_to_overwrite("f.png", "plot f.png -o f.png");
    refuses_to_overwrite("f.png", "plot f.png --embed-data --no-document -o f.png");
    expect(0, "plot f.png --size 200x200 --embed-data -o f.png");
    expect(0, "run d.voltine --set r=2 --save d.voltine");
}

static void assert_rights(const char *path, guint mode, guint group)
{
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, mode);
    g_assert_cmpuint(status.st_gid, ==, group);
}

enum { SOME_GROUP = 100, OTHER_GROUP = 54321, SOME_USER = 54321, OTHER_USER = 54322 };

static void test_mode_stays(void)
{
    g_autofree char *path = scratch_path("mode.voltine");
    gid_t group = getuid() == 0 ? SOME_GROUP : getgid();
    write_scratch("mode.voltine", "old", -1);
    g_assert_true(chown(path, (uid_t)-1, group) == 0 && g_chmod(path, 0664) == 0);
    umask(022);
    expect(0, "run ricker --save mode.voltine");
    assert_rights(path, 0664, group);
}

/* As a user whose own group is another one, and who may also be in the file's. */
static void write_as_user(const char *path, gboolean member)
{
    pid_t child = fork();
    if (child == 0)
        _exit(setgroups(member ? 1 : 0, (gid_t[]){SOME_GROUP}) != 0 || setgid(OTHER_GROUP) != 0 ||
              setuid(SOME_USER) != 0 || !vt_file_write(path, "new", 3, NULL));
    int status;
    g_assert_true(waitpid(child, &status, 0) == child && status == 0);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "new");
}

static void test_group_stays(void)
{
    if (getuid() != 0) {
        g_test_skip("Only the administrator can act as other users");
        return;
    }
    g_autofree char *folder = scratch_path(""), *path = scratch_path("group.voltine");
    g_assert_cmpint(g_chmod(folder, 0777), ==, 0);
    for (int member = 0; member <= 1; member++) {
        write_scratch("group.voltine", "older", -1);
        g_assert_true(chown(path, member ? OTHER_USER : SOME_USER, SOME_GROUP) == 0 && g_chmod(path, 0660) == 0);
        write_as_user(path, member);
        assert_rights(path, 0660, SOME_GROUP);
    }
}

/* Long labels reach the size of a million rows sooner. */
static gboolean export_with_data(const char *path, gsize megabytes, GError **error)
{
    enum { ROWS = 100 };
    g_autofree char *label = g_strnfill(megabytes * 1000000 / ROWS, 'a');
    const char *labels[ROWS];
    double counts[ROWS];
    for (guint row = 0; row < ROWS; row++) {
        labels[row] = label;
        counts[row] = row + 1;
    }
    g_autoptr(VtScenario) scenario = scenario_of("ricker", NULL);
    g_autoptr(VtCensus) census = vt_census_new(
        &(VtCensusParts){"", "", ROWS, 1, (const char *[]){"P"}, (const double *[]){counts}, NULL, labels});
    g_autoptr(VtData) data = (VtData *)vt_data_new(census, scenario->model, NULL, FALSE);
    vt_scenario_set_data(scenario, data);
    vt_scenario_set_panel(scenario, 0, &(VtPanelSetup){"cobweb"});
    g_autoptr(VtStudy) study = vt_study_new(scenario, NULL);
    VtSheet sheet = {scenario, study, 0, 1, vt_theme_find("light"), FALSE, VT_CURSOR_WHOLE};
    return vt_sheet_export(&sheet, (VtPage){VT_FORMAT_PNG, 200, 200, 96}, VT_CARRY_DATA_TOO, path, error);
}

static void test_large_figure(void)
{
    g_autofree char *path = scratch_path("large.png");
    g_autoptr(GError) error = NULL;
    g_assert_false(export_with_data(path, 101, &error));
    assert_contains(error->message, "without its data");
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));

    /* Packed, this document is over 100 MB. */
    g_assert_true(export_with_data(path, 76, NULL));
    g_autoptr(VtScenario) reopened = scenario_of(path, NULL);
    g_assert_cmpuint(reopened->data->rows, ==, 100);
}

static void copy_scratch(const char *from, const char *to)
{
    g_autofree char *path = scratch_path(from), *content = NULL;
    gsize size;
    g_assert_true(g_file_get_contents(path, &content, &size, NULL));
    write_scratch(to, content, (gssize)size);
}

static void test_content_decides(void)
{
    expect(0, "plot -e \"x' = 3 x\" --start x=7 --view trajectory --size 200x200 -o x.png --save x.voltine");
    expect(0, "plot x.voltine -o x.svg");
    write_scratch("x.model", "x' = 3 x\nx(0) = 7\n", -1);
    write_scratch("x.ode", "x(t+1)=3*x\ninit x=7\n@ meth=discrete\ndone\n", -1);
    g_autofree char *document = read_scratch("x.voltine");
    gsize size;
    g_autofree char *wide = g_convert(document, -1, "UTF-16", "UTF-8", NULL, &size, NULL);
    write_scratch("wide", wide, (gssize)size);
    static const char *const copies[][2] = {{"x.voltine", "x.voltine (1)"},
                                            {"x.voltine", "x.voltine.txt"},
                                            {"x.voltine", "x.json"},
                                            {"x.voltine", "attachment"},
                                            {"x.voltine", "x.csv"},
                                            {"x.voltine", "x.voltine-lesson"},
                                            {"wide", "wide.txt"},
                                            {"x.png", "x.png (2)"},
                                            {"x.png", "x.jpg"},
                                            {"x.svg", "x.xml"},
                                            {"x.model", "x.txt"},
                                            {"x.model", "x.model.txt"},
                                            {"x.ode", "x.ode.txt"},
                                            {"x.ode", "x.ode (1)"}};
    for (guint i = 0; i < G_N_ELEMENTS(copies); i++) {
        copy_scratch(copies[i][0], copies[i][1]);
        g_autofree char *path = scratch_path(copies[i][1]);
        g_autoptr(VtScenario) scenario = scenario_of(path, NULL);
        g_autoptr(VtOrbit) orbit = vt_orbit_new(scenario->system, scenario->values, 1);
        g_assert_cmpfloat(vt_orbit_row(orbit, 1)[0], ==, 21);
    }
    write_scratch("mailed.txt", "# Week 3\nVoltine-lesson : 1\ntitle: T\nstep: S\nmodel: may\nend\n", -1);
    expect(0, "run mailed.txt");
    write_scratch("matrix.csv (1)", "0;2\n0.5;0.1\n", -1);
    expect(0, "analyze 'matrix.csv (1)'");
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/files/group-stays", test_group_stays);
    g_test_add_func("/files/mode-stays", test_mode_stays);
    g_test_add_func("/files/inputs-stay", test_inputs_stay);
    g_test_add_func("/files/large-figure", test_large_figure);
    g_test_add_func("/files/content-decides", test_content_decides);
    return g_test_run();
}
