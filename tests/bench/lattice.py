"""Times Nicholson–Bailey on a 256 × 256 grid beside NumPy, on one thread. Usage: lattice.py PROGRAM"""
import subprocess
import sys
import timeit

import numpy as np

SIDE, CHECKED, SETTLED = 256, 60, 400


class Grid:
    """The edges absorb. Nothing is allocated in a step, and nine patches are summed by lines and then by columns."""

    def __init__(self) -> None:
        self.hosts, self.parasitoids, self.exponent, self.attacked, self.escaped = np.zeros((5, SIDE, SIDE))
        self.hosts[SIDE // 2, SIDE // 2], self.parasitoids[SIDE // 2, SIDE // 2] = 25, 10
        self.padded, self.lines = np.zeros((SIDE + 2, SIDE + 2)), np.zeros((SIDE, SIDE + 2))

    def disperse(self, values: np.ndarray, factor: float, fraction: float, out: np.ndarray) -> None:
        np.multiply(values, factor * fraction / 8, out=self.padded[1:-1, 1:-1])
        np.add(self.padded[:-2], self.padded[1:-1], out=self.lines)
        self.lines += self.padded[2:]
        np.multiply(values, factor * (1 - 9 * fraction / 8), out=out)
        for shift in range(3):
            out += self.lines[:, shift:shift + SIDE]

    def step(self) -> None:
        np.multiply(self.parasitoids, -0.068, out=self.exponent)
        np.multiply(np.exp(self.exponent, out=self.escaped), self.hosts, out=self.escaped)
        np.multiply(np.expm1(self.exponent, out=self.attacked), self.hosts, out=self.attacked)
        self.disperse(self.escaped, 2, 1, self.hosts)
        self.disperse(self.attacked, -1, 0.89, self.parasitoids)


class PlainGrid(Grid):
    """The same, as it is usually written, with a new array for each operation."""

    @staticmethod
    def moved(values: np.ndarray, fraction: float) -> np.ndarray:
        padded = np.pad(values, 1)
        lines = padded[:-2] + padded[1:-1] + padded[2:]
        return (1 - 9 * fraction / 8) * values + fraction / 8 * (lines[:, :-2] + lines[:, 1:-1] + lines[:, 2:])

    def step(self) -> None:
        exponent = -0.068 * self.parasitoids
        self.hosts, self.parasitoids = (self.moved(2 * self.hosts * np.exp(exponent), 1),
                                        self.moved(-self.hosts * np.expm1(exponent), 0.89))


def main() -> None:
    printed = subprocess.run([sys.argv[1]], check=True, capture_output=True, text=True).stdout
    ours, mean, frame = map(float, printed.split())
    print(f"Voltine: {ours:.0f} µs for a generation, and {frame / 1000:.1f} ms with its picture")
    for name, grid in (("in place", Grid()), ("plain", PlainGrid())):
        for row in range(1, SETTLED + 1):
            grid.step()
            if row == CHECKED and not np.isclose(grid.hosts.mean(), mean, rtol=1e-8, atol=0):
                sys.exit("NumPy computes another grid.")
        theirs = min(timeit.repeat(grid.step, number=10, repeat=200)) / 10 * 1e6
        print(f"NumPy {np.__version__}, {name}: {theirs:.0f} µs, {theirs / ours:.1f} times as long")


if __name__ == "__main__":
    main()
