"""The signs that a logical rule gives its regulators, exactly, by a multi-valued decision diagram.

One implementation serves Boolean and multi-valued models, runs without native code, and stops
with an error where a rule would take too long.
"""

import itertools
import operator
from collections.abc import Callable, Hashable, Mapping
from typing import TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError, listing
from ..._support.text import label, plural
from ...biology.network.graph import Gene
from ...biology.network.signs import RegulationSign, pooled

REGULATORS = 500  # in one rule; each is a level of recursion
LEVELS = 100
_STEPS_PER_RULE = 1_000_000
_STEPS_PER_OPERATION = 50

Operation: TypeAlias = Callable[[int, int], int]
Signs: TypeAlias = dict[Gene, RegulationSign]


def both(a: int, b: int) -> int:
    return bool(a and b)


def either(a: int, b: int) -> int:
    return bool(a or b)


def differ(a: int, b: int) -> int:
    return bool(a) != bool(b)


def agree(a: int, b: int) -> int:
    return bool(a) == bool(b)


def implies(a: int, b: int) -> int:
    return bool(b or not a)


class Budget:
    """The work that the rules of one file may take. It grows with their length."""

    def __init__(self) -> None:
        self.steps = _STEPS_PER_RULE


class RuleDiagram:
    """Functions from the levels of some regulators to a number. A function is a node's index.

    >>> d = RuleDiagram(Budget())
    >>> a, b = d.variable("a"), d.variable("b")
    >>> d.signs(d.apply(both, a, d.negate(b))), d.signs(d.apply(either, a, d.apply(both, a, b)))
    ({'a': '+', 'b': '-'}, {'a': '+'})
    """

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        budget.steps = min(budget.steps, _STEPS_PER_RULE)
        # A node is (height, children), or (0, (value,)). Later regulators stand higher, so that
        # a rule read from left to right grows at the top.
        self._nodes: list[tuple[int, tuple[int, ...]]] = []
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}
        self._results: dict[tuple[Operation, int, int], int] = {}
        self._variables: dict[Hashable, int] = {}

    def _node(self, height: int, children: tuple[int, ...]) -> int:
        if height and children.count(children[0]) == len(children):
            return children[0]
        node = self._known.setdefault((height, children), len(self._nodes))
        if node == len(self._nodes):
            self._nodes.append((height, children))
        return node

    def constant(self, value: int) -> int:
        return self._node(0, (int(value),))

    def variable(self, name: Gene, highest: int = 1) -> int:
        if name not in self._variables:
            limits.check(len(self._variables) + 1, REGULATORS, "regulators in one rule")
            levels = tuple(map(self.constant, range(highest + 1)))
            self._variables[name] = self._node(len(self._variables) + 1, levels)
        return self._variables[name]

    def negate(self, function: int) -> int:
        return self.apply(operator.eq, function, self.constant(0))

    def apply(self, operation: Operation, left: int, right: int) -> int:
        self._budget.steps += _STEPS_PER_OPERATION
        if len(self._results) > _STEPS_PER_RULE // 4:
            self._results.clear()
        return self._apply(operation, left, right)

    def _apply(self, operation: Operation, left: int, right: int) -> int:
        result = self._results.get((operation, left, right))
        if result is not None:
            return result
        (left_height, lefts), (right_height, rights) = self._nodes[left], self._nodes[right]
        height = max(left_height, right_height)
        if not height:
            value = operation(lefts[0], rights[0])
            limits.check(abs(value), 10**12, "units in the value of a rule")
            return self.constant(value)
        if left_height < height:
            lefts = (left,) * len(rights)
        elif right_height < height:
            rights = (right,) * len(lefts)
        self._budget.steps -= len(lefts)
        if self._budget.steps < 0 or len(self._nodes) > _STEPS_PER_RULE // 2:
            raise ParetoError(
                "the rule is too intricate to derive signs from. Split it with a helper node, "
                "or give the network as a table of signed edges."
            )
        children = []
        for pair in zip(lefts, rights, strict=True):
            children.append(self._apply(operation, *pair))
        result = self._results[operation, left, right] = self._node(height, tuple(children))
        return result

    def signs(self, function: int) -> Signs:
        """Each regulator that matters: "+" if raising it can only raise the value, and so on."""
        found: dict[int, RegulationSign] = {}
        never = self.constant(0)
        seen, waiting = {function}, [function]
        while waiting:
            height, children = self._nodes[waiting.pop()]
            if not height:
                continue
            waiting += set(children) - seen
            seen.update(children)
            for lower, higher in itertools.pairwise(children):
                for sign, operation in _DIRECTIONS.items():
                    is_new = lower != higher and sign not in found.get(height, "")
                    if is_new and self._apply(operation, lower, higher) != never:
                        found[height] = pooled(found.get(height, sign), sign)
        return {name: found[h] for h, name in enumerate(self._variables, 1) if h in found}


_DIRECTIONS: dict[RegulationSign, Operation] = {"+": operator.lt, "-": operator.gt}


def differences(declared: Mapping[Gene, Signs], derived: Mapping[Gene, Signs]) -> list[str]:
    """Remarks on where a model's rules disagree with the regulations that it lists."""
    kinds: dict[str, list[str]] = {}
    for target, signs in derived.items():
        listed = declared.get(target, {})
        for source in {**listed, **signs}:
            if source not in signs:
                kind = "Left out {} that the rules do not depend on"
            elif source not in listed:
                kind = "Added {} that only the rules hold"
            elif listed[source] not in ("?", signs[source]):
                kind = "The rules overrule the listed sign of {}"
            else:
                continue
            kinds.setdefault(kind, []).append(f"{label(source)} on {label(target)}")
    return [
        f"{kind.format(plural(len(pairs), 'regulation'))}: {listing(pairs)}."
        for kind, pairs in kinds.items()
    ]
