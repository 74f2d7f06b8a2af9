#!/usr/bin/env python3
"""Fills the manual page's template from the program's help. Usage: manual.py TEMPLATE METAINFO DOCS PAGE VOLTINE..."""
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree


class Help(NamedTuple):
    usage: str
    summary: str
    options: list[tuple[str, str]]


def ask(command: list[str]) -> str:
    english = {**os.environ, "LANGUAGE": "en", "LC_ALL": "C.UTF-8"}
    return subprocess.run(command, env=english, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def read_help(text: str) -> Help:
    usage, summary = text.split("\n\n")[:2]
    return Help(usage.splitlines()[1].strip(), summary, re.findall(r"^  (-.*?)  +(.*)$", text, re.M))


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace('"', r"\(dq").replace("'", r"\(aq").replace("…", "...")
    return r"\&" + "".join(letter if letter.isascii() else rf"\[u{ord(letter):04X}]" for letter in text)


def list_options(options: list[tuple[str, str]]) -> str:
    return "".join(f"\n.TP\n.B {escape(flag)}\n{escape(meaning)}" for flag, meaning in options)


def main() -> None:
    template, metainfo, docs, page, *voltine = sys.argv[1:]
    overview = ask([*voltine, "--help"])
    window = read_help(overview)._replace(summary="Open the window")
    commands = [window] + [read_help(ask([*voltine, name, "--help"]))
                           for name in re.findall(r"^  ([a-z][\w-]*) ", overview.split("\n\n")[1], re.M)]
    with_model = [command for command in commands if "MODEL" in command.usage]
    shared = [option for option in window.options if all(option in command.options for command in with_model)]
    release = ElementTree.parse(metainfo).findall("releases/release")[0].attrib
    fields = {
        "DATE": release["date"],
        "VERSION": release["version"],
        "DOCS": escape(docs),
        "SYNOPSIS": "\n.br\n".join(f".B {escape(command.usage)}" for command in commands),
        "SHARED": list_options(shared).lstrip(),
        "COMMANDS": "\n".join(f".SS {escape(command.usage.replace(' [OPTION…]', '').replace(' [COMMAND]', ''))}\n"
                              f"{escape(command.summary)}."
                              + list_options([option for option in command.options if option not in shared])
                              for command in commands),
    }
    Path(page).write_text(re.sub(r"@([A-Z]+)@", lambda field: fields[field[1]], Path(template).read_text()))


if __name__ == "__main__":
    main()
