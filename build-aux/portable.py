#!/usr/bin/env python3
"""Lays out the portable folder, from an installed Voltine and this Debian's packages.

Usage: portable.py INSTALLED_PREFIX FOLDER

src/app/toolkit/bundle.c knows this layout.
"""
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SHARE = Path("/usr/share")
DOMAINS = ["glib20", "gtk40", "gtksourceview-5", "json-glib-1.0", "libadwaita"]
FONTS = ["opentype/cantarell/*.otf", "opentype/stix/STIXGeneral-*.otf", "truetype/dejavu/DejaVuSans.ttf",
         "truetype/dejavu/DejaVuSans-Bold.ttf", "truetype/dejavu/DejaVuSansMono.ttf",
         "truetype/dejavu/DejaVuSansMono-Bold.ttf"]
FONT_RULES = ["10-hinting-slight", "10-scale-bitmap-fonts", "10-yes-antialias", "45-generic", "45-latin",
              "49-sansserif", "60-generic", "60-latin", "70-no-bitmaps", "90-synthetic"]
ICONS = ["index.theme", "scalable/*/*.svg", "scalable-up-to-32/*/*.svg"]
LICENCES = """\
Voltine's licence is voltine.txt. The rest of this folder comes unchanged from the packages of Debian below.
Each has its licence here, under its name. Where one cites /usr/share/common-licenses, read common-licenses.
Debian publishes their sources: apt-get source SOURCE=VERSION.

Package, source, version, libraries"""


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def find(folder: Path, pattern: str) -> list[Path]:
    return sorted(folder.glob(pattern)) or sys.exit(f"portable.py: nothing matches {folder / pattern}")


def libraries_of(program: Path) -> set[Path]:
    return {Path(path) for path in re.findall(r"=> (/\S+)", run("ldd", program))}


def owners(files: set[Path]) -> dict[Path, str]:
    """dpkg may know a file of /usr/lib under /lib."""
    names = {name for file in files for name in (str(file), str(file).removeprefix("/usr"))}
    found = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, encoding="utf-8").stdout
    known = {}
    for line in found.splitlines():
        packages, path = line.split(": ", 1)
        known[Path(path).resolve()] = packages.split(", ")[0]
    return {file: known[file] for file in files}


class Folder:
    """Remembers what it takes from the system, so that no licence is left out."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.taken: set[Path] = set()

    def take(self, file: Path, place: str | Path) -> Path:
        copy = self.root / place / file.name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
        self.taken.add(file.resolve())
        return copy

    def take_shared(self, pattern: str) -> None:
        for file in find(SHARE, pattern):
            self.take(file, "share" / file.parent.relative_to(SHARE))


def add_program(folder: Folder, prefix: Path) -> None:
    program = folder.root / "voltine"
    for part in "doc", "glib-2.0", "icons", "locale":
        shutil.copytree(prefix / "share" / part, folder.root / "share" / part)
    shutil.copy(prefix / "bin/voltine", program)
    shutil.copyfile(HERE / "portable/README.txt", folder.root / "README.txt")
    run("strip", program)
    # Unlike RUNPATH, RPATH also serves the libraries' own needs, so that they stay as Debian built them. It also
    # comes before LD_LIBRARY_PATH.
    run("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/lib", program)


def add_libraries(folder: Folder, prefix: Path) -> None:
    loaders = Path(run("pkg-config", "--variable=gdk_pixbuf_moduledir", "gdk-pixbuf-2.0").strip())
    svg = find(loaders, "libpixbufloader?svg.so")[0]
    libraries = libraries_of(prefix / "bin/voltine") | libraries_of(svg) | {svg}
    packages = owners({library.resolve() for library in libraries})
    for library in libraries:
        # glibc must be the one that goes with the system's loader.
        if not packages[library.resolve()].startswith("libc6:"):
            folder.take(library, "lib")
    # A loader with no folder in its name is looked for like any library.
    entries = run(loaders.parents[1] / "gdk-pixbuf-query-loaders", svg).replace(f"{loaders}/", "")
    (folder.root / "lib/loaders.cache").write_text(re.sub(r"(?m)^#.*\n", "", entries))


def add_fonts(folder: Folder) -> None:
    for pattern in FONTS:
        for font in find(SHARE / "fonts", pattern):
            folder.take(font, "share/voltine/fonts")
    for rule in FONT_RULES:
        folder.take(SHARE / f"fontconfig/conf.avail/{rule}.conf", "share/voltine/conf.d")
    shutil.copyfile(HERE / "portable/fonts.conf", folder.root / "share/voltine/fonts.conf")


def add_data(folder: Folder) -> None:
    for pattern in ICONS:
        folder.take_shared(f"icons/Adwaita/{pattern}")
    folder.take_shared("icons/hicolor/index.theme")
    for language in (HERE.parent / "po/LINGUAS").read_text().split():
        for domain in DOMAINS:
            folder.take_shared(f"locale/{language}/LC_MESSAGES/{domain}.mo")
    folder.take_shared("glib-2.0/schemas/org.gtk.gtk4.*.xml")
    run("glib-compile-schemas", folder.root / "share/glib-2.0/schemas")
    # gdk-pixbuf tells an SVG icon by its type.
    folder.take_shared("mime/packages/freedesktop.org.xml")
    mime = folder.root / "share/mime"
    run("env", f"XDG_DATA_HOME={mime.parent}", "PKGSYSTEM_ENABLE_FSYNC=0", "update-mime-database", mime)
    shutil.rmtree(mime / "packages")


def add_licences(folder: Folder) -> None:
    licences = folder.root / "licences"
    shutil.copytree(SHARE / "common-licenses", licences / "common-licenses")
    shutil.copyfile(HERE.parent / "COPYING", licences / "voltine.txt")
    packages = owners(folder.taken)
    lines = [LICENCES]
    for package in sorted(set(packages.values())):
        name, source = run("dpkg-query", "-Wf", "${Package}\n${source:Package} ${source:Version}", package).split("\n")
        shutil.copyfile(SHARE / "doc" / name / "copyright", licences / f"{name}.txt")
        libraries = sorted(file.name for file in folder.taken if packages[file] == package and ".so" in file.suffixes)
        lines.append(" ".join([name, source, *libraries]))
    (licences / "README.txt").write_text("\n".join(lines) + "\n")


def main() -> None:
    prefix, root = (Path(argument).resolve() for argument in sys.argv[1:])
    folder = Folder(root)
    add_program(folder, prefix)
    add_libraries(folder, prefix)
    add_fonts(folder)
    add_data(folder)
    add_licences(folder)


if __name__ == "__main__":
    main()
