"""Uses the real window as a screen reader does. It needs a display and a session bus. Usage: access.py VOLTINE"""
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

import pyatspi
from gi.repository import GLib

CONTROLS = {"button", "toggle button", "check box", "radio button", "slider", "spin button", "text", "entry",
            "combo box", "image", "list box", "menu item", "check menu item", "radio menu item", "scroll bar"}


def wait_for(find, what):
    """The window may replace a widget while it is being read. Such a reading fails, and is taken again."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            found, failure = find(), None
        except (GLib.Error, IndexError, AssertionError) as error:
            found, failure = None, error
        if found:
            return found
        time.sleep(0.1)
    raise AssertionError(f"waited in vain for {what}") from failure


def walk(node, parent=None):
    """A control stands for its parts, such as the arrow of a menu button."""
    yield parent, node
    for child in [] if role_of(node) in CONTROLS else node:
        if child is not None:
            yield from walk(child, node)


def role_of(node):
    """Older versions of AT-SPI say "push button"."""
    return node.getRoleName().removeprefix("push ")


def words_of(node):
    """In GTK 4.18 a status has its text and no name, as in ARIA."""
    return node.queryText().getText(0, -1) if role_of(node) == "status bar" and not node.name else node.name


def find(root, role, name):
    return wait_for(lambda: [node for _, node in walk(root) if role_of(node) == role and name in words_of(node)],
                    f"the {role} “{name}”")[0]


def act(root, name):
    actions = root[0].queryAction()
    actions.doAction([actions.getName(i) for i in range(actions.nActions)].index(name))


@contextmanager
def voltine(*arguments):
    with tempfile.TemporaryDirectory() as home:
        folders = {f"XDG_{kind}_HOME": home for kind in ("CONFIG", "DATA", "STATE")}
        process = subprocess.Popen([sys.argv[1], *arguments], env={**os.environ, **folders})
        try:
            yield wait_for(lambda: [app for app in pyatspi.Registry.getDesktop(0)
                                    if app and app.get_process_id() == process.pid and app.childCount], "the window")[0]
        finally:
            process.kill()
            process.wait()


def named_controls(root):
    """The bars of a scrolled window are GTK's own."""
    controls = [(parent, node) for parent, node in walk(root) if role_of(node) in CONTROLS and
                (parent.getRoleName(), node.getRoleName()) != ("scroll pane", "scroll bar")]
    unnamed = [f"{node.getRoleName()} “{node.name}” in {parent.name}" for parent, node in controls
               if not node.name.strip() or node.name.startswith(("Gtk", "Adw", "Vt"))]
    assert len(controls) > 2 and not unnamed, unnamed
    return controls


def assert_named(root):
    wait_for(lambda: named_controls(root), "a name on every control")


def test_every_control_is_named():
    with voltine("hardy-weinberg") as app:
        for action in ("win.edit", "win.preferences", "win.life-table"):
            act(app, action)
        wait_for(lambda: app.childCount == 3, "the dialogs")
        assert_named(app)
        act(app, "win.present")
        find(app, "button", "Stop presenting")
        assert_named(app)
    with voltine("ricker") as app:
        find(app, "button", "Export…").queryAction().doAction(0)
        wait_for(lambda: app.childCount == 2, "the dialog")
        assert_named(app)


def test_plots_are_described():
    with voltine("ricker") as app:
        plot = find(app, "image", "Cobweb")
        wait_for(lambda: "settles at 10" in plot.description, "the equilibrium")
        find(app, "slider", "Growth rate").queryValue().currentValue = 2.3
        wait_for(lambda: "cycle of 2" in plot.description, "the cycle")


def test_a_lesson():
    with voltine("--lesson", "chaos") as app:
        find(app, "label", "Raise r until")
        find(app, "slider", "Growth rate").queryValue().currentValue = 2.3
        find(app, "status bar", "Done")
        steps = int(find(app, "label", " 1 of ").name.split(" 1 of ")[1].split()[0].strip(".,:"))
        for step in range(2, steps + 1):
            find(app, "button", "Next").queryAction().doAction(0)
            find(app, "label", f" {step} of {steps}")
            assert_named(app)
        assert steps >= 5


TESTS = [test for name, test in list(globals().items()) if name.startswith("test_")]
print(f"1..{len(TESTS)}")
for number, test in enumerate(TESTS, 1):
    test()
    print(f"ok {number} /access/{test.__name__[5:]}", flush=True)
