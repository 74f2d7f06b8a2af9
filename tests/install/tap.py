"""Runs the tests of a script."""
import traceback


def run_tests(names, *arguments):
    """Reports, in TAP, on the functions of `names` that begin with test_."""
    tests = [test for name, test in names.items() if name.startswith("test_")]
    print(f"1..{len(tests)}", flush=True)
    for number, test in enumerate(tests, 1):
        try:
            test(*arguments)
            print(f"ok {number} {test.__name__}", flush=True)
        except Exception:
            traceback.print_exc()
            print(f"not ok {number} {test.__name__}", flush=True)
