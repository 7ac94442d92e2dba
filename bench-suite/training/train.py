"""Learns the model of dde-weights, or judges it on the held-out programs. Run `scripts/train`."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

import branches
import model
import profiles
from branches import STEP, Branches, Floats

TABLE = Path(__file__).resolve().parents[2] / "plugin/src/cost/frequency/trees.rs"

# For each estimator, its probability of each branch.
Beliefs = dict[str, Floats]


def belief(program: Branches, odds: Floats | model.Steps) -> Floats:
    """A branch with a hint, with a cold side or without any evidence keeps LLVM's guess."""
    guessed = 1 / (1 + np.exp(-STEP * odds))
    return np.where(program.is_open & (odds != 0), guessed, program.facts["llvm"])


def beliefs(program: Branches, learnt: Floats | model.Steps) -> Beliefs:
    return {
        "LLVM": program.facts["llvm"],
        "Rules": belief(program, program.facts["rules"]),
        "Model": belief(program, learnt),
        "Perfect": program.share,
    }


def report(results: Sequence[tuple[Branches, Beliefs]]) -> dict[str, float]:
    """Prints the miss rates as a table, and gives their means."""
    names = list(results[0][1])
    misses = np.array([[it.miss_rate(of[name]) for name in names] for it, of in results])
    errors = np.array([[it.error(of[name]) for name in names] for it, of in results])
    rows = [
        [it.program, *(f"{rate:.1%}" for rate in rates)]
        for (it, _), rates in zip(results, misses, strict=True)
    ]
    rows.append(["Mean", *(f"{rate:.1%}" for rate in misses.mean(axis=0))])
    rows.append(["Squared error", *(f"{error:.3f}" for error in errors.mean(axis=0))])
    for row in [["Program", *names], ["---", *("--:" for _ in names)], *rows]:
        print(f"| {row[0]:13} |", *(f"{cell:>7} |" for cell in row[1:]))
    return dict(zip(names, misses.mean(axis=0), strict=True))


def train(programs: Sequence[Branches]) -> None:
    results = []
    for left_out in programs:
        trees = model.learn([it for it in programs if it is not left_out])
        results.append((left_out, beliefs(left_out, model.odds(trees, left_out))))
    means = report(results)
    if means["Model"] >= means["Rules"]:
        sys.exit("The model does not beat the rules on programs left out, so it is not written.")
    TABLE.write_text(model.table(model.learn(programs), programs[0].names))
    print(f"Wrote {TABLE}")


def judge(programs: Sequence[Branches]) -> None:
    report(
        [(it, beliefs(it, it.facts["model"]) | {"Written": it.facts["written"]}) for it in programs]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plugin", type=Path, required=True)
    parser.add_argument("--bench", type=Path, required=True, help="the path of dde-bench")
    parser.add_argument("--work", type=Path, required=True, help="where the profiles are kept")
    parser.add_argument("--held-out", action="store_true", help="judge the plugin's own model")
    options = parser.parse_args()
    programs = [
        branches.read(it.name, *profiles.modules(it, options.bench, options.work), options.plugin)
        for it in profiles.programs("held-out" if options.held_out else "training")
    ]
    (judge if options.held_out else train)(programs)


if __name__ == "__main__":
    main()
