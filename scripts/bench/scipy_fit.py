"""The fits of tests/cases/fit by SciPy's least_squares over LSODA.

Usage: scipy_fit.py pinene|stat5 DATA.csv. Prints the seconds that the fit took, and its sum of
squares. As in befint, the search is in logarithms. On stat5, dogbox is far faster than the default
method, and is stopped at the sum of squares at which befint ends.
"""

import csv
import math
import sys
import time
from collections.abc import Callable, Sequence

from scipy.integrate import solve_ivp  # type: ignore[import]
from scipy.optimize import least_squares  # type: ignore[import]

Vector = Sequence[float]
Rates = Callable[[float, Vector, Vector], Vector]
Observe = Callable[[Vector], Vector]

CYTOPLASM, NUCLEUS, RATIO, SPECIFICITY = 1.4, 0.45, 0.693, 0.107
GOOD_ENOUGH = 47.98


class Reached(Exception):
    """Carries the sum of squares."""


def pinene(_t: float, y: Vector, k: Vector) -> Vector:
    a, _, c, _, e = y
    return [-(k[0] + k[1]) * a, k[0] * a, k[1] * a - (k[2] + k[3]) * c + k[4] * e,
            k[2] * c, k[3] * c - k[4] * e]


def stat5(t: float, y: Vector, k: Vector) -> Vector:
    a, b, ab, aa, bb, nuclear_aa, nuclear_ab, nuclear_bb = y
    decay, export_hetero, export_homo, import_hetero, import_homo, phosphorylation = k
    rate = CYTOPLASM * 1.25e-7 * math.exp(-decay * t) * phosphorylation
    v1, v2, v3 = rate * a * a, rate * a * b, rate * b * b
    v4, v5 = CYTOPLASM * import_homo * aa, CYTOPLASM * import_hetero * ab
    v6, v7 = CYTOPLASM * import_homo * bb, NUCLEUS * export_homo * nuclear_aa
    v8, v9 = NUCLEUS * export_hetero * nuclear_ab, NUCLEUS * export_homo * nuclear_bb
    return [(2 * v7 + v8 - 2 * v1 - v2) / CYTOPLASM, (v8 + 2 * v9 - v2 - 2 * v3) / CYTOPLASM,
            (v2 - v5) / CYTOPLASM, (v1 - v4) / CYTOPLASM, (v3 - v6) / CYTOPLASM,
            (v4 - v7) / NUCLEUS, (v5 - v8) / NUCLEUS, (v6 - v9) / NUCLEUS]


def observe_stat5(y: Vector) -> Vector:
    a, b, ab, aa, bb = y[:5]
    active_a, active_b = ab + 2 * aa * SPECIFICITY, ab + 2 * bb * (1 - SPECIFICITY)
    all_a, all_b = active_a + a * SPECIFICITY, active_b + b * (1 - SPECIFICITY)
    return [100 * active_a / all_a, 100 * active_b / all_b, 100 * all_a / (all_a + all_b)]


def residuals(logarithms: Vector, rates: Rates, observe: Observe, initial: Vector,
              rows: Sequence[Vector]) -> Vector:
    times = [row[0] for row in rows]
    run = solve_ivp(rates, (0, times[-1]), initial, "LSODA", times, rtol=1e-8, atol=1e-10,
                    args=([math.exp(x) for x in logarithms],))
    result: list[float] = []
    for row, state in zip(rows, run.y.T, strict=True):
        predicted = observe(state)
        deviations = row[1 + len(predicted):] or [1.0] * len(predicted)
        result += [(predicted[i] - row[1 + i]) / sd for i, sd in enumerate(deviations)]
    total = sum(r * r for r in result)
    if rates is stat5 and total <= GOOD_ENOUGH:
        raise Reached(total)
    return result


def main() -> None:
    with open(sys.argv[2], encoding="utf-8") as data:
        rows = [[float(cell) for cell in row] for row in list(csv.reader(data))[1:]]
    model: tuple[Rates, Observe, Vector]
    if sys.argv[1] == "pinene":
        model = (pinene, list, [100, 0, 0, 0, 0])
        start, bound = [1e-4] * 5, math.inf
    else:
        model = (stat5, observe_stat5, [207.6 * RATIO, 207.6 * (1 - RATIO), 0, 0, 0, 0, 0, 0])
        start, bound = [0.01] * 4 + [1000] * 2, math.log(1e5)
    began = time.perf_counter()
    try:
        total = 2 * least_squares(residuals, [math.log(x) for x in start], bounds=(-bound, bound),
                                  method="dogbox", diff_step=1e-4, args=(*model, rows)).cost
    except Reached as reached:
        total = reached.args[0]
    print(time.perf_counter() - began, total)


if __name__ == "__main__":
    main()
