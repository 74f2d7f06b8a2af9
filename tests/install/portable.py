"""Uses the portable archive, without rights, in the root trixie-bare. It needs a display.

Usage: portable.py ARCHIVE FOLDER_FOR_SCREENSHOTS
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from screen import QUIET, Running, xdotool
from tap import run_tests

SOURCE = Path(__file__).resolve().parents[2]
ARCHIVE, SCREENSHOTS = sys.argv[1:]
NAME = Path(ARCHIVE).name.removesuffix(".tar.xz")
# A colon separates the folders of a search path.
STICK = "/media/clé de l’élève: 1"
FOLDER = f"{STICK}/{NAME}"
HOME = "/home/student"
NOBODY = 65534


class Machine:
    """The stick cannot be written to. Whoever runs the test owns the home too, so that it can be read and removed."""

    def __init__(self, scratch):
        self.stick, self.home, bus = (scratch / name for name in ("stick", "home", "dbus"))
        for folder in self.stick, self.home, bus:
            folder.mkdir()
        subprocess.run(["tar", "-xf", ARCHIVE, "-C", self.stick], check=True)
        (bus / "machine-id").write_text("0123456789abcdef" * 2 + "\n")
        user = os.getuid() or NOBODY
        os.chown(self.home, user, -1)
        self.folder = self.stick / NAME
        self.way_in = [SOURCE / "build-aux/in-root", "trixie-bare", "--read", self.stick, STICK, "--write", self.home,
                       HOME, "--read", bus, "/var/lib/dbus", "--read", "/tmp/.X11-unix", "/tmp/.X11-unix", "--",
                       "setpriv", f"--reuid={user}", f"--regid={NOBODY}", "--clear-groups", "env", "-C", HOME,
                       f"HOME={HOME}"]

    def run(self, *command):
        done = subprocess.run([*self.way_in, *command], capture_output=True, encoding="utf-8")
        assert done.returncode == 0 and not done.stderr, done
        return done.stdout

    def start(self, **variables):
        variables = {**QUIET, "DISPLAY": os.environ["DISPLAY"], **variables}
        return Running(self.way_in, {name: value for name, value in variables.items() if value}, [f"{FOLDER}/voltine"])


def photograph(window, name):
    subprocess.run(["import", "-window", window, f"{SCREENSHOTS}/{name}.png"], check=True)


def test_the_system_is_bare(machine):
    assert machine.run("id", "-u") != "0\n"
    assert machine.run("cat", "/etc/debian_version").startswith("13")
    assert set(machine.run("locale", "-a").split()) == {"C", "C.utf8", "POSIX"}
    assert not re.search("gtk|glib|font|icon|mime|libx11", machine.run("dpkg-query", "-W", "-f", "${Package}\n"))


def test_everything_has_its_licence(machine):
    assert [path.name for path in machine.stick.iterdir()] == [NAME]
    licences = machine.folder / "licences"
    rows = [line.split() for line in (licences / "README.txt").read_text().split("\n\n")[1].splitlines()[1:]]
    for package, *_ in rows:
        text = (licences / f"{package}.txt").read_text(errors="replace")
        assert re.search("copyright|public domain", text, re.I), package
    assert {"adwaita-icon-theme", "fonts-cantarell", "fonts-dejavu-core", "fonts-stix"} <= {row[0] for row in rows}
    listed = {library.split(".so")[0] for row in rows for library in row[3:]}
    bundled = {path.name.split(".so")[0] for path in machine.folder.glob("lib/*.so*")}
    assert len(bundled) > 50 and bundled == listed and "libc" not in bundled, bundled ^ listed
    assert "GNU GENERAL PUBLIC LICENSE" in (licences / "voltine.txt").read_text()
    assert (licences / "common-licenses/LGPL-2.1").is_file()


def test_every_icon_is_there(machine):
    texts = [path.read_text() for path in [*SOURCE.glob("ui/*.ui"), *SOURCE.glob("src/app/*.c")]]
    used = {name for text in texts for name in re.findall(r"[\w-]+-symbolic", text)}
    drawn = {path.stem for path in machine.folder.glob("share/icons/**/*.svg")}
    assert len(used) > 10 and used <= drawn, used - drawn


def test_commands_through_a_link(machine):
    machine.run("ln", "-s", f"{FOLDER}/voltine", "link")
    assert "Plantes et herbivores" in machine.run("LANGUAGE=fr", "./link", "models")
    machine.run("./link", "plot", "ricker", "-o", "figure.pdf")
    assert (machine.home / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_window_in_french_saves_and_exports(machine):
    with machine.start(LANGUAGE="fr") as voltine:
        window = voltine.focus("^Plantes et herbivores")
        voltine.cancel_opening("n")
        voltine.focus("Voltine$")
        xdotool("key", "ctrl+s")
        chooser = voltine.focus("^Enregistrer")
        photograph(chooser, "chooser")
        voltine.choose_file(chooser, f"{HOME}/devoir.voltine")
        voltine.focus("Voltine$")
        xdotool("key", "ctrl+e")
        dialog = voltine.focus("^Exporter")
        xdotool("key", "alt+e")
        (chooser,) = voltine.wait_for(lambda: set(voltine.windows("^Exporter")) - {dialog}, "the chooser")
        voltine.choose_file(chooser, f"{HOME}/figure.png")
        voltine.wait_for(lambda: not voltine.windows("^Exporter"), "the export")
        photograph(window, "window")
        # An icon that cannot be drawn is a warning, and the loader is there only once one has been.
        own = {Path(path).name for path in voltine.mapped_files() if path.startswith(FOLDER)}
        assert own >= {"libgtk-4.so.1", "libpixbufloader-svg.so", "Cantarell-Regular.otf", "STIXGeneral-Italic.otf",
                       "voltine.mo", "gtk40.mo", "glib20.mo"}, own
        voltine.quit()
        assert voltine.printed() == "", voltine.printed()
    expected = machine.run(f"{FOLDER}/voltine", "run", "plant-herbivore")
    for name in "devoir.voltine", "figure.png":
        assert machine.run(f"{FOLDER}/voltine", "run", name) == expected


def test_children_have_the_users_environment(machine):
    """GLib starts dbus-launch where there is no session bus. This one only notes what it was given."""
    spy = machine.home / "dbus-launch"
    spy.write_text(f"#!/bin/sh\nenv >{HOME}/environment.new && mv {HOME}/environment.new {HOME}/environment\nexit 1\n")
    spy.chmod(0o755)
    given = {"PATH": f"{HOME}:/usr/bin", "XDG_DATA_DIRS": "/opt/share", "LANGUAGE": "fr"}
    with machine.start(DBUS_SESSION_BUS_ADDRESS=None, **given) as voltine:
        voltine.quit()
    inherited = dict(line.split("=", 1) for line in (machine.home / "environment").read_text().splitlines())
    assert given.items() <= inherited.items(), inherited
    assert set(inherited) <= {*given, *QUIET, "DISPLAY", "HOME", "PWD", "http_proxy"}, inherited


with tempfile.TemporaryDirectory() as temporary:
    run_tests(globals(), Machine(Path(temporary)))
