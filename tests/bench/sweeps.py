"""Times sweeps in Voltine beside NumPy, Numba and XPPAUT. Usage: sweeps.py SWEEPS"""
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numba
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

ORBITS, STEPS = 2048, 2000


def best(work, repeats=5):
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def ricker(x, y, r):
    return x * np.exp(r * (1 - x / 10)), y


def beddington(x, y, r):
    return x * np.exp(r * (1 - x / 25.53) - 0.2 * y), -x * np.expm1(-0.2 * y)


def time_peers(step, start, rates):
    """Nanoseconds for each step, in NumPy and in Numba. Both go across the rates, which is their faster way."""
    def with_numpy():
        x, y = np.full(ORBITS, start[0]), np.full(ORBITS, start[1])
        for _ in range(STEPS):
            x, y = step(x, y, rates)

    compiled = numba.njit(step, inline="always", error_model="numpy")

    @numba.njit(error_model="numpy")
    def with_numba(x, y):
        for _ in range(STEPS):
            for i in range(ORBITS):
                x[i], y[i] = compiled(x[i], y[i], rates[i])

    return [best(work) * 1e9 / ORBITS / STEPS
            for work in (with_numpy, lambda: with_numba(np.full(ORBITS, start[0]), np.full(ORBITS, start[1])))]


def time_xppaut(equations):
    """One orbit, with almost nothing written; the time of a run of one step is taken off."""
    def run(steps):
        with tempfile.TemporaryDirectory() as folder:
            options = f"@ meth=discrete,total={steps},njmp={max(steps // 10, 1)},bound=1e9\ndone\n"
            Path(folder, "m.ode").write_text(equations + options)
            seconds = best(lambda: subprocess.run(["xppaut", "m.ode", "-silent"], cwd=folder, capture_output=True), 3)
            assert float(Path(folder, "output.dat").read_text().splitlines()[-1].split()[0]) == steps
            return seconds

    return (run(4000000) - run(1)) * 1e9 / 4000000


def draw_diagram():
    rates, x, kept = np.linspace(2.7, 4, 1600), np.full(1600, 5.0), np.empty((1000, 1600))
    for step in range(2000):
        x = kept[step % 1000] = x * np.exp(rates * (1 - x / 10))
    figure = Figure(figsize=(17.2, 10), dpi=100)
    figure.subplots().plot(np.tile(rates, 1000), kept.ravel(), ",", alpha=0.2)
    FigureCanvasAgg(figure).draw()


@numba.njit(error_model="numpy")
def classify(r, capacity):
    """Voltine's stages, returns and exponent, without its last polish by Newton's method."""
    x, y, done = 12.0, 1.0, 0
    past = np.empty((65, 2))
    while done < 1024:
        steps = max(done, 64)
        done += steps
        window = min(done // 16, 64)
        for left in range(steps, 0, -1):
            if left <= window:
                past[left, 0], past[left, 1] = x, y
            x, y = x * math.exp(r * (1 - x / capacity) - 0.2 * y), -x * math.expm1(-0.2 * y)
        for lag in range(1, window + 1):
            if abs(x - past[lag, 0]) <= 1e-8 * x and (abs(y - past[lag, 1]) <= 1e-8 * y or y <= past[lag, 1] < 2e-11):
                return lag
    u, v, growth = 1.0, 0.9, 0.0
    for step in range(-32, 512):
        gain, caught = math.exp(r * (1 - x / capacity) - 0.2 * y), -math.expm1(-0.2 * y)
        u, v = gain * ((1 - r * x / capacity) * u - 0.2 * x * v), caught * u + 0.2 * x * (1 - caught) * v
        x, y = x * gain, x * caught
        if step % 8 == 7:
            length = abs(u) + abs(v)
            u, v, growth = u / length, v / length, growth + (math.log(length) if step > 0 else 0)
    return 66 if growth > 5 else 65


@numba.njit(parallel=True)
def map_regimes(columns, rows):
    kinds = np.empty((rows, columns), np.uint8)
    for turn in numba.prange(rows):
        row = turn * 7 % rows  # Shares the slow rows among the threads.
        for column in range(columns):
            kinds[row, column] = classify(0.3 + 2.7 * (column + 0.5) / columns, 5 + 35 * (row + 0.5) / rows)
    return kinds


def report(work, ours, theirs, ratio, target, at_most=False):
    met = ratio <= target if at_most else ratio >= target
    print(f"| {work} | {ours} | {theirs} | {ratio:.2f} | {'≤' if at_most else '≥'} {target} "
          f"| {'met' if met else 'MISSED'} |", flush=True)


lines = subprocess.check_output([sys.argv[1]], text=True).splitlines()
kernel = next(line[1:] for line in lines if line[0] == "#" and " " not in line)
ours = {line.split()[0]: float(line.split()[1]) for line in lines if line[0] != "#"}
print(f"| Work ({kernel}) | Voltine | Beside | Ratio | Target | |")
for name, step, start, ends, equations in [
    ("ricker", ricker, (5.0, 0.0), (2.7, 4), "x(t+1)=x*exp(3*(1-x/10))\ninit x=5\n"),
    ("beddington", beddington, (12.0, 1.0), (2.7, 2.8),
     "x(t+1)=x*exp(2.75*(1-x/25.53)-.2*y)\ny(t+1)=x*(1-exp(-.2*y))\ninit x=12,y=1\n"),
    ("logistic", None, None, None, None),
]:
    own, hand = ours[name], ours[name + "-hand"]
    report(name, f"{own:.3f} ns", f"by hand {hand:.3f} ns", own / hand, 1.25 if step else 2.5, at_most=True)
    if step:
        peers, xppaut = time_peers(step, start, np.linspace(*ends, ORBITS)), time_xppaut(equations)
        report(name, f"{own:.3f} ns", f"NumPy {peers[0]:.2f} ns, Numba {peers[1]:.2f} ns", min(peers) / own,
               3 if kernel == "avx512" else 1.7)
        report(name, f"{own:.3f} ns", f"XPPAUT {xppaut:.0f} ns", xppaut / own, 30)
        report(name, "two threads", "one thread", ours[name + "-threads"], 1.8)

theirs = best(draw_diagram, 3)
report("diagram", f"{1000 * ours['diagram']:.1f} ms", f"NumPy and Matplotlib {1000 * theirs:.0f} ms",
       theirs / ours["diagram"], 10)
for name in ("diagram-view", "regimes-coarse"):
    report(name, f"{1000 * ours[name]:.1f} ms", "a frame, 16.7 ms", ours[name] * 60, 1, at_most=True)
map_regimes(2, 2)
theirs = best(lambda: map_regimes(800, 600), 2)
report("regimes", f"{ours['regimes']:.2f} s", f"parallel Numba {theirs:.2f} s", theirs / ours["regimes"], 5)
print(f"| Growth of peak memory with ten times the steps | {ours['memory']:.0f} kB |")
for name in ours:
    if name == "stability" or name.startswith("study-"):
        print(f"| {name} | {1000 * ours[name]:.1f} ms |")
