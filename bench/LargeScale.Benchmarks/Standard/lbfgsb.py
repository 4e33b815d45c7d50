"""Runs SciPy's L-BFGS-B on functions that the parent process evaluates.

Everything is sent as raw doubles. The parent sends n, the lower and upper bounds and the start. For each evaluation this
sends 1 and x, and gets back whether to stop, f and the gradient. It sends 0 when the solve has ended.
"""

import contextlib
import os
import sys

import numpy as np
from scipy.optimize import Bounds, minimize

# The Fortran prints warnings to standard output, so the exchange gets a descriptor of its own.
PARENT = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


class Stop(Exception):
    """The referee has ended the solve."""


def receive(count: int) -> np.ndarray:
    return np.frombuffer(sys.stdin.buffer.read(8 * count)).copy()


def send(*parts: np.ndarray) -> None:
    for part in parts:
        PARENT.write(part.tobytes())
    PARENT.flush()


def evaluate(x: np.ndarray) -> tuple[float, np.ndarray]:
    send(np.ones(1), x)
    is_over, value = receive(2)
    gradient = receive(x.size)
    if is_over:
        raise Stop
    return value, gradient


def main() -> None:
    options = {"ftol": 0, "gtol": 0, "maxiter": 10**9, "maxfun": 10**9}
    while (header := receive(1)).size:
        lower, upper, start = (receive(int(header[0])) for _ in range(3))
        with contextlib.suppress(Stop):
            minimize(evaluate, start, jac=True, method="L-BFGS-B", bounds=Bounds(lower, upper), options=options)
        send(np.zeros(1))


if __name__ == "__main__":
    main()
