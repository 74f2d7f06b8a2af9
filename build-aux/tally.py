#!/usr/bin/env python3
"""Counts the test cases in Meson's logs. Usage: tally.py FAILED_STEPS LOG..."""
import json
import re
import sys
from pathlib import Path


def count(log: Path) -> tuple[int, int]:
    if not log.exists():
        return 0, 1
    passed = failed = 0
    for line in log.read_text().splitlines():
        program = json.loads(line)
        passed += len(re.findall(r"^ok \d+(?!.*# SKIP)", program["stdout"], re.M))
        # A program that aborts stops before it can report the case that failed.
        failed += max(len(re.findall(r"^not ok", program["stdout"], re.M)), program["result"] != "OK")
    return passed, failed


def main() -> int:
    counts = [count(Path(log)) for log in sys.argv[2:]]
    failed = int(sys.argv[1]) + sum(pair[1] for pair in counts)
    print(f"{sum(pair[0] for pair in counts)} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
