"""Starts the window as a user does, with warnings fatal. It needs a display. Usage: start.py PROGRAM [WAY_IN...]"""
import os
import sys

from screen import QUIET, Running
from tap import run_tests

PROGRAM, *WAY_IN = sys.argv[1:]
CANCEL_IN_FRENCH = "c" if os.environ.get("GTK_HAS_NO_FRENCH") else "n"
# The home is made on the other side, which may not share this one's files.
AT_HOME = """home=$(mktemp -d) && mkdir "$home/voltine"
    printf '[Voltine]\\n%s\\n' "$PREFERENCE" >"$home/voltine/settings.ini"
    XDG_CONFIG_HOME=$home XDG_DATA_HOME=$home XDG_STATE_HOME=$home "$@"; status=$?; rm -rf "$home"; exit $status"""


def start(**variables):
    # The file chooser has settings of its own, which dconf cannot keep without a session bus.
    usual = {**QUIET, "GSETTINGS_BACKEND": "memory", "DISPLAY": os.environ["DISPLAY"], "LC_ALL": "C.UTF-8",
             "LANGUAGE": ""}
    return Running([*WAY_IN, "env", f"PREFERENCE={variables.pop('PREFERENCE', '')}", "sh", "-c", AT_HOME, "sh"],
                   {**usual, **variables}, [PROGRAM])


def assert_speaks(title, cancel, **variables):
    with start(**variables) as voltine:
        voltine.focus(f"^{title}.*Voltine$")
        voltine.cancel_opening(cancel)
        voltine.quit()


def test_english_in_the_dark_style():
    assert_speaks("Plants and herbivores", "c", ADW_DEBUG_COLOR_SCHEME="prefer-dark")


def test_french_from_language():
    assert_speaks("Plantes et herbivores", CANCEL_IN_FRENCH, LANGUAGE="fr")


def test_french_from_preferences():
    assert_speaks("Plantes et herbivores", CANCEL_IN_FRENCH, LC_ALL="C", PREFERENCE="language='fr'")


def test_french_from_a_locale_that_is_not_generated():
    assert_speaks("Plantes et herbivores", CANCEL_IN_FRENCH, LC_ALL="fr_LU.UTF-8")


run_tests(globals())
