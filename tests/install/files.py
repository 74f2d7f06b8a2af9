"""Gives what is installed to the tools that will read it. Usage: files.py BUILD_FOLDER

The files are copied as Meson lists them. Running `meson install` would overwrite the log that `ninja uninstall` reads.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from xml.etree import ElementTree

SOURCE = Path(__file__).resolve().parents[2]
ID = "org.voltine.Voltine"
TYPES = {"a.voltine": "application/x-voltine", "a.voltine-lesson": "application/x-voltine-lesson"}


def run(*command, check=True, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert not check or (done.returncode == 0 and not done.stderr), done
    return done.stdout


def installed(pattern):
    (path,) = (Path.home() / "root").rglob(pattern)
    return path


def copy_installed(build):
    for source, target in json.loads((build / "meson-info/intro-installed.json").read_text()).items():
        copy = Path.home() / "root" / target.lstrip("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if Path(source).is_dir() else shutil.copy)(source, copy)


def commands():
    names = re.findall(r"^  (\w+) ", run("voltine", "--help").split("\n\n")[1], re.M)
    assert "analyze" in names
    return names


def flags(*command):
    return set(re.findall(r"^  (?:-., )?(--[\w-]+)", run("voltine", *command, "--help"), re.M))


def test_desktop_file():
    path = installed(f"applications/{ID}.desktop")
    assert run("desktop-file-validate", path) == ""
    assert f"MimeType={';'.join(TYPES.values())};" in path.read_text()
    assert "Comment[fr]=" in path.read_text()


def test_metainfo():
    path = installed(f"metainfo/{ID}.metainfo.xml")
    report = run("appstreamcli", "validate", "--no-net", path, check=False)
    # The project has no home page to name, which AppStream 1 warns of.
    faults = re.findall(r"^[EW]: \S+ (\S+)", report, re.M)
    assert faults == ["url-homepage-missing"] or "Validation was successful" in report, report
    component = ElementTree.parse(path)
    assert run("voltine", "--version").split()[1] == component.find("releases/release").get("version")
    assert [kind.text for kind in component.findall("provides/mediatype")] == list(TYPES.values())
    assert component.find("summary[@{http://www.w3.org/XML/1998/namespace}lang='fr']") is not None


def test_mime_types():
    database = installed(f"mime/packages/{ID}.xml").parents[1]
    environment = {**os.environ, "XDG_DATA_HOME": str(database.parent), "GIO_USE_VFS": "local"}
    run("update-mime-database", database, env=environment)
    run("voltine", "run", "ricker", "--save", "a.voltine")
    Path("a.voltine-lesson").write_text("voltine-lesson: 1\n")
    for name, kind in TYPES.items():
        report = run("gio", "info", "-a", "standard::content-type,standard::icon", name, env=environment)
        assert f"content-type: {kind}\n" in report and ID in report, report


def test_schema():
    folder = installed(f"glib-2.0/schemas/{ID}.gschema.xml").parent
    run("glib-compile-schemas", "--strict", folder)
    assert "language" in run("gsettings", "--schemadir", folder, "list-keys", ID).split()


def test_translations():
    for language in (SOURCE / "po/LINGUAS").read_text().split():
        assert installed(f"{language}/LC_MESSAGES/voltine.mo").stat().st_size > 1000


def test_icons():
    for icon in f"scalable/apps/{ID}.svg", f"symbolic/apps/{ID}-symbolic.svg":
        assert ElementTree.parse(installed(f"hicolor/{icon}")).getroot().tag.endswith("}svg")
    texts = [path.read_text() for path in [*SOURCE.glob("ui/*.ui"), *SOURCE.glob("src/app/*.c")]]
    used = {name for text in texts for name in re.findall(r"[\w-]+-symbolic", text)}
    drawn = {path.name.split(".")[0] for folder in (Path("/usr/share/icons/Adwaita"), SOURCE / "data/icons")
             for path in folder.rglob("*-symbolic*")}
    assert len(used) > 10 and used <= drawn, used - drawn


def test_manual_page():
    page = run("groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=80n", installed("man1/voltine.1"))
    for command in [[]] + [[name] for name in commands()]:
        assert " ".join(["\n   voltine", *command]) in page
        assert flags(*command) <= set(re.findall(r"--[\w-]+", page)), command
    examples = re.findall(r"voltine .*", page.split("EXAMPLES")[1].split("SEE ALSO")[0])
    assert examples
    for example in examples:
        run(*shlex.split(example))
    installed("doc/voltine/README.md")


def complete(*lines):
    """Types each line into Bash with the key that inserts every completion. Returns the words that this leaves."""
    keys = f". /usr/share/bash-completion/bash_completion; . {shlex.quote(str(installed('completions/voltine')))}\n"
    keys += "".join(f"{line}\x1b*\x01printf '%s\\n' \n echo ====\n" for line in lines)
    output = run("bash", "--norc", "-i", input=keys, check=False, start_new_session=True,
                 env={**os.environ, "INPUTRC": os.devnull, "TERM": "dumb", "LANGUAGE": "fr"})
    return [set(words.strip().split("\n")[len(shlex.split(line + "x")) - 1:])
            for line, words in zip(lines, output.split("===="))]


def test_completion():
    Path("zoo one.model").write_text("x' = rate x\nrate = 2\nx(0) = 1\n")
    Path("zoo.other").touch()
    models = {line.split("\t")[0] for line in run("voltine", "models").splitlines()}
    cases = {
        "voltine ana": {"analyze"},
        "voltine r": {name for name in [*models, *commands()] if name.startswith("r")},
        "voltine run --steps 3 hass": {name for name in models if name.startswith("hass")},
        "voltine --": flags(),
        "voltine scan ricker --": flags("scan"),
        "voltine run zoo": {"zoo one.model"},
        "voltine fit ricker zoo": {"zoo one.model", "zoo.other"},
        "voltine plot ricker -o zoo.": {"zoo.other"},
        "voltine plot --set r=2 ricker --view cob": {"cobweb"},
        "voltine plot ricker --view=cobweb,traj": {"--view=cobweb,trajectory"},
        "voltine plot ricker --theme pr": {"print", "projector"},
        "voltine fit ricker --scale l": {"log", "linear"},
        "voltine ricker --preset two": {"two-cycle"},
        "voltine run zoo\\ one.model --set r": {"rate="},
        "voltine genotypes ric": {"ric"},
    }
    for (line, expected), words in zip(cases.items(), complete(*cases), strict=True):
        assert words == expected, (line, words)


def main():
    build = Path(sys.argv[1]).resolve()
    tests = [test for name, test in globals().items() if name.startswith("test_")]
    print(f"1..{len(tests)}")
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(HOME=home, XDG_CONFIG_HOME=home, GSETTINGS_BACKEND="memory")
        copy_installed(build)
        os.environ["PATH"] = f"{installed('bin/voltine').parent}:{os.environ['PATH']}"
        for number, test in enumerate(tests, 1):
            os.chdir(tempfile.mkdtemp(dir=home))
            try:
                test()
                print(f"ok {number} {test.__name__}")
            except Exception:
                traceback.print_exc()
                print(f"not ok {number} {test.__name__}")


if __name__ == "__main__":
    main()
