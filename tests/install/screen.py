"""Drives a Voltine that runs in another process, and perhaps on another system, through the display alone."""
import re
import shlex
import subprocess
import tempfile
import time

# Without a session bus, GTK would warn that no screen reader can be reached.
QUIET = {"G_DEBUG": "fatal-warnings", "GTK_A11Y": "none", "DBUS_SESSION_BUS_ADDRESS": "disabled:"}


def xdotool(*words):
    return subprocess.run(["xdotool", *words], stdout=subprocess.PIPE, encoding="utf-8", timeout=60).stdout


class Running:
    """`way_in` is the command that leads to the other system. A shell stays beside the program, to look at it there."""

    def __init__(self, way_in, variables, command):
        self.errors = tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace")
        script = f"""exec 3<&0
            {shlex.join(command)} </dev/null >&2 &
            program=$!
            (while read -r _; do cat /proc/$program/maps; echo; done; kill $program) <&3 2>/dev/null &
            wait $program"""
        settings = [f"{name}={value}" for name, value in variables.items()]
        self.process = subprocess.Popen([*way_in, "env", *settings, "sh", "-c", script], encoding="utf-8",
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.errors)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.process.stdin.close()
        self.process.wait(60)

    def printed(self):
        self.errors.seek(0)
        return self.errors.read()

    def wait_for(self, find, what):
        deadline = time.monotonic() + 60
        while not (found := find()):
            assert self.process.poll() is None, f"it ended before {what}: {self.printed()}"
            assert time.monotonic() < deadline, f"waited in vain for {what}: {self.printed()}"
            time.sleep(0.1)
        return found

    def windows(self, title):
        """A search by name reads the old form of a title, which Xlib cannot write on a system with no X11 files."""
        shown = xdotool("search", "--onlyvisible", "--class", "voltine").split()
        return [window for window in shown if re.search(title, xdotool("getwindowname", window))]

    def focus(self, title):
        """`title` is a regular expression."""
        window = self.wait_for(lambda: self.windows(title), f"the window “{title}”")[0]
        xdotool("windowfocus", "--sync", window, "sleep", "0.5")
        return window

    def choose_file(self, chooser, path):
        """The chooser checks a typed name in the background, and may ignore an answer that comes first."""
        def answer():
            xdotool("sleep", "0.5", "key", "Return", "sleep", "1")
            return chooser not in self.windows(".")

        xdotool("windowfocus", "--sync", chooser, "sleep", "0.5", "key", "ctrl+a", "type", "--delay", "5", path)
        self.wait_for(answer, f"the choice of {path}")

    def cancel_opening(self, letter):
        """The button is GTK's own, so the letter that presses it tells GTK's language: “_Cancel” or “A_nnuler”."""
        self.focus("Voltine$")
        xdotool("key", "ctrl+o")
        chooser = self.focus("^(Open|Ouvrir) ")
        self.wait_for(lambda: xdotool("key", f"alt+{letter}", "sleep", "0.5") or chooser not in self.windows("."),
                      f"Alt+{letter} to cancel")

    def mapped_files(self):
        print(file=self.process.stdin, flush=True)
        lines = iter(lambda: self.process.stdout.readline().rstrip("\n"), "")
        return {line[line.index("/"):] for line in lines if " /" in line}

    def quit(self):
        self.focus("Voltine$")
        xdotool("key", "ctrl+q")
        status = self.process.wait(60)
        assert status == 0 and "WARNING" not in self.printed(), f"status {status}: {self.printed()}"
