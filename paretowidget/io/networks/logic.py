"""From logical rules to a signed network. A rule's signs come from a decision diagram.

One implementation serves Boolean and multi-valued models, and runs without native code.
"""

import itertools
import operator
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import TypeAlias

from ..._support import limits
from ..._support.errors import listing
from ..._support.text import label, plural
from ...biology.network.formulas import FIRST_STEP, AtLeast, Gate, Rule
from ...biology.network.graph import Gene, Network
from ...biology.network.signs import RegulationSign, pooled

REGULATORS = 500  # in one rule; each is a level of recursion
_WORK_IN_HAND = 600_000  # steps that one file may take, beyond those that grow with its length
_WORK_PER_TRY = 100_000
_WORK_PER_OPERATION = 50

_Operation: TypeAlias = Callable[[int, int], int]
Signs: TypeAlias = dict[Gene, RegulationSign]


def pool(signs: Signs, more: Mapping[Gene, RegulationSign]) -> None:
    for regulator, sign in more.items():
        signs[regulator] = pooled(signs.get(regulator, sign), sign)


class ModelFile:
    """Gathers what a file says of its genes, and makes the network.

    `listed` are the regulations that it states apart from any rule. `highest` must be complete
    before a rule is added.
    """

    def __init__(self, remarks: list[str]) -> None:
        self.remarks = remarks
        self.genes: dict[Gene, None] = {}
        self.highest: dict[Gene, int] = {}
        self.listed: dict[Gene, Signs] = {}
        self.derived: dict[Gene, Signs] = {}
        self._rules: dict[Gene, Rule | None] = {}
        self._unproven: dict[Gene, None] = {}
        self._work = _WORK_IN_HAND
        self._size = 0

    def add_rule(self, target: Gene, rule: Rule) -> None:
        """The signs of several rules for one target are pooled, and none of them is its rule."""
        limits.check(len(rule.regulators), REGULATORS, "regulators in one rule")
        signs = self._exact_signs(rule)
        if signs is None:
            signs = _written_signs(rule)
            self._unproven[target] = None
        elif idle := [gene for gene in rule.regulators if gene not in signs]:
            rule = rule.holding(dict.fromkeys(idle, 0))
        self._size += len(signs)
        limits.check(self._size, limits.EDGES, "regulations")
        pool(self.derived.setdefault(target, {}), signs)
        if self._rules.setdefault(target, rule) != rule:
            self._rules[target] = None

    def _exact_signs(self, rule: Rule) -> Signs | None:
        own = _WORK_PER_OPERATION * sum(len(s.parts) for s in rule.steps if isinstance(s, Gate))
        for order in _orders(rule):
            lent = min(self._work, _WORK_PER_TRY)
            diagram = _RuleDiagram(order, self.highest, lent + own + _WORK_PER_OPERATION)
            try:
                signs = diagram.signs(rule)
            except _TooLargeError:
                self._work -= lent
                continue
            self._work -= max(lent - diagram.work, 0)
            return {gene: signs[gene] for gene in rule.regulators if gene in signs}
        return None

    def network(self, parameters: Iterable[Gene] = (), *, lists_all: bool = False) -> Network:
        """`parameters` are unknown constants. With `lists_all`, the rules should match `listed`."""
        remarks = list(self.remarks)
        for target in self._unproven:  # what is listed may be sharper than how a rule is written
            signs, listed = self.derived[target], self.listed.get(target, {})
            signs |= {
                s: listed[s] for s in signs if signs[s] == "+-" and listed.get(s) in ("+", "-")
            }
        if self._unproven:
            remarks.append(
                f"The rules of {listing(self._unproven)} are too large to simplify, so their "
                "regulators have the signs with which they are written or listed."
            )
        parameters = unsaid = dict.fromkeys(parameters)
        if lists_all:
            remarks += _differences(self.listed, self.derived, parameters)
            said = {source for signs in self.derived.values() for source in signs}
            unsaid = {name: None for name in parameters if name not in said}
        rules = {target: rule for target, rule in self._rules.items() if rule}
        by_target = (self.listed | self.derived).items()
        triples = ((s, target, sign) for target, signs in by_target for s, sign in signs.items())
        network = Network(triples, genes=self.genes)._with_rules(rules, self.highest)
        constants = network.constants
        for names, kind in (
            (constants, "have a constant rule"),
            (unsaid, "are parameters of unknown value"),
        ):
            if names:
                remarks.append(f"Not taken as signals, since they {kind}: {listing(names)}.")
        if constants or parameters:
            fixed = constants.keys() | parameters.keys()
            network = network.with_signals(s for s in network.signals if s not in fixed)
        return network._with_remarks(*remarks)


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


def _written_signs(rule: Rule) -> Signs:
    """Whether each regulator stands under an even or odd number of negations. It can do no more."""
    reached, found = set(rule.levels), {}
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
        self.work, self._order, self._highest = work, order, highest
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
                    operation = operator.and_ if step.kind == "and" else operator.xor
                    function = self._apply(operation, function, other)
            functions.append(function)
        return list(map(of, rule.levels))

    def signs(self, rule: Rule) -> Signs:
        """Each regulator that matters: "+" if raising it can only raise the level, and so on."""
        found: dict[int, RegulationSign] = {}
        written = _written_signs(rule)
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


_DIRECTIONS: dict[RegulationSign, _Operation] = {"+": operator.lt, "-": operator.gt}


def _differences(
    declared: Mapping[Gene, Signs], derived: Mapping[Gene, Signs], parameters: Container[Gene]
) -> list[str]:
    """Remarks on where a model's rules disagree with the regulations that it lists."""
    kinds: dict[str, list[str]] = {}
    for target, signs in derived.items():
        listed = declared.get(target, {})
        for source in {**listed, **signs}:
            if source not in signs:
                kind = "Left out {} that the rules do not depend on"
            elif source in parameters:
                kind = "Added {} by undeclared parameters, which are not taken as signals"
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
