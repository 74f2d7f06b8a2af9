"""Runs the scripts of build-aux on systems that are made up: an os-release, and programs that only answer."""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tap import run_tests

SOURCE = Path(__file__).resolve().parents[2]


def run(*command, release="ID=debian", **programs):
    """Works on a copy, so that the real build is left alone. An underscore in a program's name stands for a dash."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        shutil.copytree(SOURCE / "build-aux", folder / "build-aux")
        (folder / "os-release").write_text(release + "\n")
        for name, body in {"id": "echo 0", "meson": "exit 1", "apt_get": "exit 100", **programs}.items():
            program = folder / name.replace("_", "-")
            program.write_text(f"#!/bin/sh\n{body}\n")
            program.chmod(0o755)
        variables = {"PATH": f"{folder}:{os.environ['PATH']}", "VOLTINE_OS_RELEASE": str(folder / "os-release"),
                     "VOLTINE_ROOTS": str(folder / "roots")}
        done = subprocess.run(command, cwd=folder, env=variables, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8")
        return done.returncode, done.stdout


def test_fedora_names_what_is_missing():
    for release in "ID=fedora", 'ID=nobara\nID_LIKE="rhel centos fedora"':
        status, text = run("build-aux/prepare", "test", release=release, rpm='[ "$3" = gcc ]')
        assert status == 1 and "sudo dnf install glibc-devel meson" in text, text
        assert {"gtk4-devel", "xorg-x11-server-Xvfb"} <= set(text.split()) and "libgtk-4-dev" not in text, text


def test_arch_names_what_is_missing():
    for release in "ID=arch", "ID=manjaro\nID_LIKE=arch":
        status, text = run("build-aux/prepare", "test", release=release, pacman='[ "$2" = gcc ]')
        assert status == 1 and "sudo pacman -S --needed glibc meson" in text, text
        assert "gtksourceview5" in text.split() and "-" not in text.split(), text


def test_a_name_does_not_stop_a_build_that_works():
    assert run("build-aux/prepare", release="ID=fedora", rpm="exit 1", meson="exit 0")[0] == 0
    assert run("build-aux/prepare", release="ID=fedora", rpm="exit 0", meson="exit 0") == (0, "")


def test_ubuntu_installs_what_is_missing():
    known = "echo installed gcc; echo installed pkgconf pkg-config, other; echo config-files meson"
    status, text = run("build-aux/prepare", release="ID=ubuntu\nID_LIKE=debian", meson="exit 0",
                       dpkg_query=known, apt_get='echo apt-get "$@" >&2')
    assert status == 0 and "--no-install-recommends libc6-dev meson ninja-build gettext " in text, text


def test_another_system_gets_debians_names():
    status, text = run("build-aux/prepare", release="ID=gentoo")
    assert status == 1 and "equivalents" in text and "libgtk-4-dev" in text, text


def test_a_skip_gives_its_reason_and_is_no_pass():
    for reason, programs in ("no mount namespace", {"unshare": "exit 1"}), ("no mirror", {"unshare": "exit 0"}):
        status, text = run("build-aux/test-on", "trixie", **programs)
        assert status == 0 and "Skipped trixie: " in text and reason in text, text
        assert text.endswith("\n0 passed, 0 failed\n"), text


def test_a_root_that_breaks_is_no_skip():
    with tempfile.TemporaryDirectory() as mirror:
        Path(mirror, "dists/stable").mkdir(parents=True)
        Path(mirror, "dists/stable/InRelease").write_text("Origin: Debian\n")
        status, text = run("build-aux/test-on", "trixie", apt_get=f"echo Debian Debian copy:{mirror}/",
                           dpkg_query="exit 0", unshare='[ "$2" != mmdebstrap ] || { echo broken >&2; exit 77; }')
    assert status != 0 and "broken" in text and "Skipped" not in text, text


def test_tally():
    cases = {"1..2\nok 1 a\nok 2 b\n": "2 passed, 0 failed", "1..2\nok 1 a\nnot ok 2 b\n": "1 passed, 1 failed",
             "1..3\nok 1 a\n": "1 passed, 1 failed", "": "0 passed, 1 failed",
             '{"stdout": "ok 1 a\\nok 12 b # SKIP why\\n", "result": "OK"}\n': "Skipped b: why\n1 passed, 0 failed"}
    for log, expected in cases.items():
        done = subprocess.run([sys.executable, SOURCE / "build-aux/tally.py", "0", "/dev/stdin"], input=log,
                              capture_output=True, encoding="utf-8")
        assert (done.stdout, done.returncode) == (expected + "\n", expected.endswith("1 failed")), done


run_tests(globals())
