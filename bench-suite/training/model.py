"""Boosted trees that correct the rules, and their table for the plugin."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray

from branches import STEP, Branches

TREES = 64
PARAMETERS = {
    "objective": "cross_entropy",
    "learning_rate": 0.14,
    "num_leaves": 16,
    "max_depth": 5,  # `DEPTH` in model.rs
    "min_data_in_leaf": 40,
    "min_data_per_group": 40,
    "feature_fraction": 0.25,
    "lambda_l2": 10,
    "deterministic": True,
    "force_row_wise": True,
    "num_threads": 1,
    "verbose": -1,
}
# A branch counts as this power of its runs. By runs alone, a few would be all the data.
POWER = 0.2
# Every program weighs the same.
PROGRAM_WEIGHT = 1000
# A feature's values are the bits of one word.
VALUES = range(32)

Steps = NDArray[np.int64]


@dataclass(frozen=True)
class Split:
    column: int
    values: int
    inside: "Tree"
    outside: "Tree"


Tree = Split | int


def prior(branches: Branches) -> Steps:
    """Half the odds of the rules, which overstate them by counting related evidence twice."""
    return np.trunc(branches.facts["rules"] / 2).astype(np.int64)


def learn(programs: Sequence[Branches]) -> list[Tree]:
    weights = [it.runs[it.is_open] ** POWER for it in programs]
    data = lightgbm.Dataset(
        np.concatenate([it.features[it.is_open] for it in programs]),
        label=np.concatenate([it.share[it.is_open] for it in programs]),
        weight=np.concatenate([PROGRAM_WEIGHT * weight / weight.sum() for weight in weights]),
        init_score=np.concatenate([STEP * prior(it)[it.is_open] for it in programs]),
        categorical_feature=np.flatnonzero(programs[0].is_kind).tolist(),
    )
    trees = lightgbm.train(PARAMETERS, data, TREES).dump_model()["tree_info"]
    return [in_integers(tree["tree_structure"]) for tree in trees]


def in_integers(node: dict[str, Any]) -> Tree:
    if "leaf_value" in node:
        return round(float(node["leaf_value"]) / STEP)
    if node["decision_type"] == "==":
        values = [int(value) for value in str(node["threshold"]).split("||")]
    else:
        values = [value for value in VALUES if value <= node["threshold"]]
    inside, outside = in_integers(node["left_child"]), in_integers(node["right_child"])
    if inside == outside:
        return inside
    return Split(node["split_feature"], sum(1 << value for value in values), inside, outside)


def odds(trees: Sequence[Tree], branches: Branches) -> Steps:
    """What the plugin computes from the table of these trees."""

    def walk(tree: Tree) -> Steps:
        if not isinstance(tree, Split):
            return np.array(tree)
        is_inside = tree.values >> branches.features[:, tree.column].astype(np.int64) & 1
        return np.where(is_inside, walk(tree.inside), walk(tree.outside))

    return sum(map(walk, trees), prior(branches))


def in_preorder(tree: Tree) -> Iterator[str]:
    if isinstance(tree, Split):
        inside = list(in_preorder(tree.inside))
        yield f"S({tree.column},{tree.values:#x},{len(inside)}),"
        yield from inside
        yield from in_preorder(tree.outside)
    else:
        yield f"L({tree}),"


def table(trees: Sequence[Tree], names: Sequence[str]) -> str:
    """The text of `trees.rs`."""

    def wrapped(text: str, hanging: str = "") -> str:
        return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    " + hanging)

    lines = [
        "//! Written by `scripts/train`. Do not edit.",
        "",
        "use super::tree::Node::{self, Leaf as L, Split as S};",
        "",
        "#[cfg(test)]",
        "#[rustfmt::skip]",
        "pub const COLUMNS: &[&str] = &[",
        wrapped(" ".join(f'"{name}",' for name in names)),
        "];",
        "",
        "#[rustfmt::skip]",
        "pub const TREES: &[&[Node]] = &[",
        *(wrapped(f"&[{' '.join(in_preorder(tree))[:-1]}],", hanging="  ") for tree in trees),
        "];",
    ]
    return "\n".join(lines) + "\n"
