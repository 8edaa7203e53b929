"""A sweep of Robertson's k1 as a loop over SciPy's solve_ivp.

Usage: robertson_loop.py RUNS METHOD. Prints the seconds that the loop took.
"""

import sys
import time
from collections.abc import Sequence

from scipy.integrate import solve_ivp  # type: ignore[import]


def rhs(_t: float, y: Sequence[float], k1: float) -> list[float]:
    first = -k1 * y[0] + 1e4 * y[1] * y[2]
    third = 3e7 * y[1] * y[1]
    return [first, -first - third, third]


def jacobian(_t: float, y: Sequence[float], k1: float) -> list[list[float]]:
    return [
        [-k1, 1e4 * y[2], 1e4 * y[1]],
        [k1, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1]],
        [0, 6e7 * y[1], 0],
    ]


def main() -> None:
    runs, method = int(sys.argv[1]), sys.argv[2]
    start = time.process_time()
    for run in range(runs):
        k1 = 0.02 + 0.06 * run / (runs - 1)
        result = solve_ivp(rhs, (0, 1e11), [1, 0, 0], method, args=(k1,),
                           jac=jacobian, rtol=1e-6, atol=1e-14)
        if not result.success:
            sys.exit(result.message)
    print(time.process_time() - start)


if __name__ == "__main__":
    main()
