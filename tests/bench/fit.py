"""Times a fit of Ricker's model to 100 counts beside SciPy's least_squares. Usage: fit.py PROGRAM"""
import subprocess
import sys
import timeit

import numpy as np
import scipy
from scipy.optimize import least_squares

START = [1.7, 10.0]


def simulate() -> np.ndarray:
    counts = [3.0]
    for noise in np.random.default_rng(1954).normal(0, 0.1, 99):
        counts.append(counts[-1] * np.exp(0.9 * (1 - counts[-1] / 14) + noise))
    return np.array(counts)


def main() -> None:
    counts = simulate()
    before, after = counts[:-1], np.log(counts[1:])

    def errors(p: np.ndarray) -> np.ndarray:
        return np.log(before * np.exp(p[0] * (1 - before / p[1]))) - after

    def jacobian(p: np.ndarray) -> np.ndarray:
        return np.column_stack([1 - before / p[1], p[0] * before / p[1] ** 2])

    printed = subprocess.run([sys.argv[1], *map(str, counts)], check=True, capture_output=True, text=True).stdout
    ours = {(method, starts): (float(time), float(rss))
            for method, starts, time, rss in map(str.split, printed.splitlines())}
    for (method, starts), (time, _) in ours.items():
        print(f"Voltine, {method}, {'one start' if starts == 'one' else 'all starts'}: {time:.0f} µs")
    time, rss = ours["one-step", "one"]
    rivals = {"defaults": {}, "exact Jacobian": {"jac": jacobian}, "MINPACK": {"method": "lm"},
              "MINPACK and exact Jacobian": {"method": "lm", "jac": jacobian}}
    for name, options in rivals.items():
        if not np.isclose(2 * least_squares(errors, START, **options).cost, rss, rtol=1e-7):
            sys.exit(f"SciPy with {name} finds another minimum.")
        theirs = min(timeit.repeat(lambda: least_squares(errors, START, **options), number=30, repeat=15)) / 30 * 1e6
        print(f"SciPy {scipy.__version__}, one-step, {name}: {theirs:.0f} µs, {theirs / time:.1f} times as long")


if __name__ == "__main__":
    main()
