"""A tree for each weighting. Each node is one piece of work, so that a search can be resumed."""

from typing import Any

import numpy as np

from combrpca.certificates import Certificate
from combrpca.conjecture.duals.bounding import Obstacle, bound
from combrpca.conjecture.duals.brackets import fit
from combrpca.conjecture.duals.branching import best_question, settled
from combrpca.conjecture.duals.cases import Case, Step
from combrpca.conjecture.duals.program import Program
from combrpca.conjecture.duals.weights import Weights
from combrpca.running.runner import Runner

_VERSION = 1
"""Raise it when a saved node would mean something else."""

Node = dict[str, Any]


def bound_boards(r: int, least_k: int, tail: int, runner: Runner) -> Certificate | None:
    """A certificate but for its small k, or None if some board fails the test of a bracket.

    It covers each k from `least_k` on. One weighting stands for each t from `tail` on.
    """
    steps_at: dict[tuple[int, str], list[Step]] = {}
    roots: list[Node] = []
    for tree, weighting in enumerate(Weights(r, least_k - 1).all_weightings(tail)):
        scale, ends = fit(r, least_k - 1, weighting)
        listed = [list(end) for end in ends]
        steps_at[tree, ""] = [["tree", weighting.name, scale, *listed]]
        start = {"case": Case.root(r).as_json(), "matchings": []}
        roots.append({"r": r, "tree": tree, "ends": listed, "path": "0", **start})

    scope = {"r": r, "least_k": least_k, "tail": tail}
    search = {"search": "duals", "version": _VERSION, **scope}
    for node, result in runner.run(search, solve, roots, total=len(roots), follow=_children):
        if result is None:
            return None
        steps_at[node["tree"], node["path"]] = result["steps"]
    steps = [step for place in sorted(steps_at) for step in steps_at[place]]
    return Certificate(header={"kind": "duals", "claim": "Conjecture 1", **scope}, steps=steps)


def solve(node: Node) -> dict[str, Any] | None:
    """The steps that close the node's case, or that split it, with what its children need."""
    r = node["r"]
    case, steps = settled(Case.from_json(r, node["case"]))
    if case.is_empty():
        return {"steps": [*steps, ["empty"]], "cases": []}
    if not np.all(case.board.is_possible | case.outside):
        return None

    inherited = np.array(node["matchings"], dtype=np.intp).reshape(-1, r + 1)
    outcome = bound(Program(case, inherited), node["ends"])
    if not isinstance(outcome, Obstacle):
        return {"steps": [*steps, outcome], "cases": []}

    question = best_question(case, outcome)
    if question is None:
        return None
    # A child may have a smaller group, in which the images of a matching are different rows.
    images = case.board.set_images[case.group][:, outcome.matchings]
    return {
        "steps": [*steps, ["split", *question]],
        "cases": [case.assuming(question).as_json(), case.denying(question).as_json()],
        "matchings": images.reshape(-1, r + 1).tolist(),
    }


def _children(node: Node, result: dict[str, Any] | None) -> list[Node]:
    if result is None:
        return []
    return [
        node | {"path": f"{node['path']}{side}", "case": case, "matchings": result["matchings"]}
        for side, case in enumerate(result["cases"])
    ]
