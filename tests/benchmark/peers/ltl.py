"""Decides an LTL formula with Spot. Usage: ltl.py ACCEPTANCE FILE"""

import sys
import time
from pathlib import Path

import spot


def main(acceptance: str, path: str) -> None:
    started = time.perf_counter()
    formula = spot.formula(Path(path).read_text())
    is_empty = spot.translate(formula, acceptance, "any", "low").is_empty()
    print(f"seconds {time.perf_counter() - started}")
    print("unsat" if is_empty else "sat")


if __name__ == "__main__":
    main(*sys.argv[1:])
