#!/usr/bin/env python3
"""Counts the test cases in Meson's logs and in files of TAP. Usage: tally.py FAILED_STEPS LOG...

What was skipped is named with its reason, and counts neither way.
"""
import json
import re
import sys
from pathlib import Path


def read(log: Path) -> list[tuple[str, bool]]:
    """Each program's output, and whether it ended well."""
    if not log.exists():
        return [("", False)]
    output = log.read_text()
    if output.startswith("{"):
        programs = map(json.loads, output.splitlines())
        return [(program["stdout"], program["result"] in ("OK", "SKIP")) for program in programs]
    cases = len(re.findall(r"^(?:not )?ok ", output, re.M))
    return [(output, bool(re.search(rf"^1\.\.{cases}\b", output, re.M)))]


def main() -> int:
    passed, failed = 0, int(sys.argv[1])
    for log in sys.argv[2:]:
        for output, ended_well in read(Path(log)):
            passed += len(re.findall(r"^ok \d+\b(?!.*# SKIP)", output, re.M))
            # A program that aborts stops before it can report the case that failed.
            failed += max(len(re.findall(r"^not ok", output, re.M)), not ended_well)
            for name, reason in re.findall(r"^ok \d+ (.*?) *# SKIP *(.*)", output, re.M):
                print(f"Skipped {name}: {reason}")
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
