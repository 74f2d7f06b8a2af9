#!/usr/bin/env python3
"""Lists the built-in models, lessons and samples for glib-compile-resources.

Usage: resources.py DATA_FOLDER LIST.xml DEPFILE

The list depends on the folders themselves, so the next build notices a file that was added or removed.
"""
import sys
from pathlib import Path
from xml.sax.saxutils import escape

PATTERNS = {"lessons": "[!.]*.voltine-lesson", "models": "[!.]*.model", "samples": "[!.]*.csv"}


def for_make(path: Path) -> str:
    return str(path).replace(" ", "\\ ").replace("#", "\\#").replace("$", "$$")


def main() -> None:
    data, listing, depfile = map(Path, sys.argv[1:])
    files = [path for folder, pattern in PATTERNS.items() for path in sorted((data / folder).glob(pattern))]
    entries = "".join(f"<file>{escape(path.relative_to(data).as_posix())}</file>\n" for path in files)
    listing.write_text(f'<gresources><gresource prefix="/org/voltine/Voltine">\n{entries}</gresource></gresources>\n',
                       encoding="utf-8")
    folders = " ".join(for_make(data / folder) for folder in PATTERNS)
    depfile.write_text(f"{for_make(listing)}: {folders}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
