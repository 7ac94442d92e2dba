"""The executed branches of a program: their features as the plugin sees them, and their counts."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from profiles import run

Floats = NDArray[np.float64]

# The plugin's `Odds` are logarithms, in which this many steps double the odds.
STEP = float(np.log(2)) / 64


@dataclass(frozen=True)
class Branches:
    """One row for each branch. All of it speaks of the side on which the plain test holds."""

    program: str
    names: list[str]
    is_kind: list[bool]
    features: NDArray[np.uint8]
    # What the plugin prints before the features, and as `written` LLVM's guess after dde-weights.
    facts: dict[str, Floats]

    @property
    def runs(self) -> Floats:
        return self.facts["holds"] + self.facts["fails"]

    @property
    def share(self) -> Floats:
        return self.facts["holds"] / self.runs

    @property
    def is_open(self) -> NDArray[np.bool_]:
        """Whether the plugin may guess: the branch has no hint and no cold side."""
        return self.facts["is_open"] > 0

    def miss_rate(self, belief: Floats) -> float:
        """The share of runs that go against the likelier side. Even odds miss half."""
        choice = (np.sign(belief - 0.5) + 1) / 2
        misses = choice * (1 - self.share) + (1 - choice) * self.share
        return float(np.average(misses, weights=self.runs))

    def error(self, belief: Floats) -> float:
        """The mean squared error of the probability, over all runs."""
        return float(np.average((belief - self.share) ** 2, weights=self.runs))


def printed(module: Path, plugin: Path, first: str = "no-op-function") -> list[str]:
    opt = ["opt-22", f"-load-pass-plugin={plugin}", "-disable-verify", "-disable-output"]
    return run(*opt, f"-passes={first},dde-weights<print>", module).splitlines()


def facts_of(line: str) -> dict[str, float]:
    pairs = (word.split("=") for word in line.partition("|")[0].split())
    return {name: float(value) for name, value in pairs}


def read(program: str, plain: Path, profiled: Path, plugin: Path) -> Branches:
    """Takes only the counts from the profiled module, since a profile changes the features."""
    facts, rows, words = [], [], []
    dumps = printed(plain, plugin), printed(profiled, plugin), printed(plain, plugin, "dde-weights")
    for line, counted, weighed in zip(*dumps, strict=True):
        fact, count = facts_of(line), facts_of(counted)
        counts = {side: count[side] for side in ("holds", "fails")}
        # A branch that never ran keeps the weights that it had.
        if any(counts.values()) and any(fact[side] != runs for side, runs in counts.items()):
            words = re.findall(r"(\S+)([=:])(\d+)", line.partition("|")[2])
            facts.append(fact | counts | {"written": facts_of(weighed)["llvm"]})
            rows.append([int(value) for _, _, value in words])
    return Branches(
        program,
        names=[name for name, _, _ in words],
        is_kind=[sign == ":" for _, sign, _ in words],
        features=np.array(rows, dtype=np.uint8),
        facts={name: np.array([fact[name] for fact in facts]) for name in facts[0]},
    )
