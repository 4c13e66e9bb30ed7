"""The signs that a logical rule gives its regulators, without native code.

They come from its truth table if that is small, and else from a decision diagram. If neither is
within reach, only the signs with which the regulators are written are known.
"""

import functools
import itertools
import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from ...biology.network.formulas import FIRST_STEP, AtLeast, Gate, Rule
from ...biology.network.graph import Gene
from ...biology.network.signs import RegulationSign, pooled

REGULATORS = 500  # in one rule; each is a level of recursion
_TABLE_BITS = 2**30  # a bit for each state and step
# Steps of a diagram. Each operation earns a few; the rest are lent from what the file has in hand.
_WORK_IN_HAND = 1_500_000
_WORK_PER_OPERATION = 50
_LEAST_LOAN, _LOAN, _LOAN_FOR_DUALS = 5_000, 50_000, 250_000

_Operation: TypeAlias = Callable[[int, int], int]
Signs: TypeAlias = dict[Gene, RegulationSign]


def pool(signs: Signs, more: Mapping[Gene, RegulationSign]) -> None:
    for regulator, sign in more.items():
        signs[regulator] = pooled(signs.get(regulator, sign), sign)


class Budget:
    """The work that the rules of one file may take, beyond what grows with their length."""

    def __init__(self) -> None:
        self.work = _WORK_IN_HAND


def exact_signs(rule: Rule, highest: Mapping[Gene, int], budget: Budget) -> Signs | None:
    """Each regulator that matters: "+" if raising it can only raise the level, and so on."""
    sizes = {gene: highest.get(gene, 1) + 1 for gene in rule.regulators}
    states = math.prod(sizes.values())
    # A short rule of many regulators has a vast table, and a small diagram.
    if states * len(rule.steps) <= _TABLE_BITS and states <= 2**12 * len(rule.steps):
        return _tabled_signs(rule, sizes)
    written = written_signs(rule)
    # Where each regulator is written with one sign, all there is to find is an idle one.
    wanted = _LOAN_FOR_DUALS if "+-" in written.values() else _LOAN
    for order in _orders(rule):
        loan = max(min(budget.work, wanted), _LEAST_LOAN)
        diagram = _RuleDiagram(order, highest, loan)
        try:
            signs = diagram.signs(rule, written)
        except _TooLargeError:
            continue
        finally:
            budget.work -= loan - diagram.work
        return {gene: signs[gene] for gene in sizes if gene in signs}
    return None


def _tabled_signs(rule: Rule, sizes: Mapping[Gene, int]) -> Signs:
    """A function is an int with a bit for each state; a regulator's level is one digit of that."""
    *strides, states = itertools.accumulate(sizes.values(), operator.mul, initial=1)
    stride, every = dict(zip(sizes, strides, strict=True)), (1 << states) - 1

    def at_least(gene: Gene, level: int) -> int:
        period = stride[gene] * sizes[gene]
        bits = ((1 << period) - 1) >> stride[gene] * level << stride[gene] * level
        while period < states:
            bits, period = bits | bits << period, 2 * period
        return bits & every

    def of(formula: int) -> int:
        return tables[formula] if formula > 0 else every ^ tables[-formula]

    tables = [0, every]
    for step in rule.steps:
        if isinstance(step, AtLeast):
            tables.append(at_least(*step))
        else:
            tables.append(functools.reduce(_GATES[step.kind], map(of, step.parts)))
    found: Signs = {}
    for gene, table in itertools.product(sizes, map(of, rule.levels)):
        moved = (table ^ table << stride[gene]) & at_least(gene, 1)
        if moved & table:
            pool(found, {gene: "+"})
        if moved & ~table:
            pool(found, {gene: "-"})
    return found


def _orders(rule: Rule) -> Iterator[list[Gene]]:
    """Orders of the regulators to try, since a diagram may be small in one and vast in another."""
    yield (written := rule.regulators)
    genes = {n: s.gene for n, s in enumerate(rule.steps, FIRST_STEP) if isinstance(s, AtLeast)}
    tightest = sorted((s.parts for s in rule.steps if isinstance(s, Gate)), key=len)
    together = [genes[abs(part)] for parts in tightest for part in parts if abs(part) in genes]
    numbered = sorted(
        written, key=lambda g: ([n.zfill(9) for n in re.findall(r"\d+", str(g))], str(g))
    )
    others = dict.fromkeys([tuple(dict.fromkeys(together + written)), tuple(numbered)])
    yield from (list(order) for order in others if list(order) != written)


def written_signs(rule: Rule) -> Signs:
    """Whether each regulator stands under an even or odd number of negations. It can do no more."""
    reached = set(rule.levels)
    found: Signs = {}
    for number, step in reversed(list(enumerate(rule.steps, FIRST_STEP))):
        sides = [side for side in (1, -1) if side * number in reached]
        if isinstance(step, Gate):
            reached.update(
                s * p for s in (sides if step.kind == "and" else (1, -1)) for p in step.parts
            )
        else:
            for side in sides:
                pool(found, {step.gene: "+" if side > 0 else "-"})
    return {gene: found[gene] for gene in rule.regulators}


class _TooLargeError(Exception):
    pass


class _RuleDiagram:
    """Functions from the levels of some regulators to 0 or 1. A function is a node's index."""

    def __init__(self, order: list[Gene], highest: Mapping[Gene, int], work: int) -> None:
        self._order, self._highest = order, highest
        self.work = self._most = work
        # A node is (height, children), and the first two are 0 and 1. Later regulators stand
        # higher, so that a rule read from left to right grows at the top.
        self._nodes: list[tuple[int, tuple[int, ...]]] = [(0, ()), (0, ())]
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}
        self._results: dict[tuple[_Operation, int, int], int] = {}

    def _node(self, height: int, children: tuple[int, ...]) -> int:
        if children.count(children[0]) == len(children):
            return children[0]
        node = self._known.setdefault((height, children), len(self._nodes))
        if node == len(self._nodes):
            self._nodes.append((height, children))
        return node

    def _apply(self, operation: _Operation, left: int, right: int) -> int:
        if left < 2 and right < 2:
            return int(operation(left, right))
        if operation is operator.and_ and (left < 2 or right < 2 or left == right):
            return left and right and max(left, right)
        result = self._results.get((operation, left, right))
        if result is not None:
            return result
        (left_height, lefts), (right_height, rights) = self._nodes[left], self._nodes[right]
        height = max(left_height, right_height)
        if left_height < height:
            lefts = (left,) * len(rights)
        elif right_height < height:
            rights = (right,) * len(lefts)
        self.work -= len(lefts)
        if self.work < 0:
            raise _TooLargeError
        children = []
        for pair in zip(lefts, rights, strict=True):
            children.append(self._apply(operation, *pair))
        result = self._results[operation, left, right] = self._node(height, tuple(children))
        return result

    def _functions(self, rule: Rule) -> list[int]:
        heights = {gene: height for height, gene in enumerate(self._order, 1)}
        functions = [0, 1]

        def of(formula: int) -> int:
            function = functions[abs(formula)]
            return function if formula > 0 else self._apply(operator.xor, function, 1)

        for step in rule.steps:
            if isinstance(step, AtLeast):
                levels = range(self._highest.get(step.gene, 1) + 1)
                function = self._node(
                    heights[step.gene], tuple(int(k >= step.level) for k in levels)
                )
            else:
                function, *others = sorted(map(of, step.parts), key=lambda f: self._nodes[f][0])
                for other in others:
                    self.work = min(self.work + _WORK_PER_OPERATION, self._most)
                    function = self._apply(_GATES[step.kind], function, other)
            functions.append(function)
        return list(map(of, rule.levels))

    def signs(self, rule: Rule, written: Signs) -> Signs:
        found: dict[int, RegulationSign] = {}
        seen = set(waiting := self._functions(rule))
        while waiting:
            height, children = self._nodes[waiting.pop()]
            waiting += set(children) - seen
            seen.update(children)
            if height and (only := written[self._order[height - 1]]) != "+-":
                found[height] = only
                continue
            for lower, higher in itertools.pairwise(children):
                for sign, operation in _DIRECTIONS.items():
                    if sign not in found.get(height, "") and self._apply(operation, lower, higher):
                        found[height] = pooled(found.get(height, sign), sign)
        return {self._order[height - 1]: sign for height, sign in found.items()}


_GATES: dict[str, _Operation] = {"and": operator.and_, "xor": operator.xor}
_DIRECTIONS: dict[RegulationSign, _Operation] = {"+": operator.lt, "-": operator.gt}
