"""What a logical model does in the long run: its minimal trap spaces, found by AEON.

A gene of several levels becomes one Boolean variable, a bit, for each level above 0. It moves one
level at a time, and its level is the number of its bits that are on before the first that is off.
"""

import functools
from collections.abc import Generator, Mapping
from typing import TypeAlias

from ..._support.errors import ParetoError, require
from . import trap_spaces
from .formulas import FALSE, AtLeast, Formulas, Gene, Rule

Range: TypeAlias = tuple[int, int]
Setting: TypeAlias = frozenset[tuple[Gene, int]]

# AEON takes a rule as text, and parses it by recursion that ends the process if it runs out.
_DEPTH = 2_500
_CHARACTERS = 20_000_000
_MODELS_KEPT = 256
_REGULATIONS_IN_PLACE = 100  # AEON is through with so few in a fraction of a second


class Model:
    """Genes with their highest levels and rules. One without a rule keeps the level that it has."""

    def __init__(self, genes: tuple[tuple[Gene, int, Rule | None], ...]) -> None:
        self.highest = {gene: highest for gene, highest, _ in genes}
        self._rules = {gene: rule for gene, _, rule in genes}
        self.inputs = [gene for gene, rule in self._rules.items() if rule is None]
        self.known: dict[Setting, dict[Gene, Range]] = {}
        self._bits: dict[Gene, range] = {}
        size = 0
        for gene, highest in self.highest.items():
            self._bits[gene] = range(size, size := size + highest)

    @functools.cached_property
    def _bit_rules(self) -> dict[Gene, Rule]:
        return {
            bit: rule
            for gene, bits in self._bits.items()
            for bit, rule in zip(bits, self._booleanised(gene), strict=True)
        }

    def _booleanised(self, gene: Gene) -> list[Rule]:
        built, rule, levels = Formulas(), self._rules[gene], range(1, self.highest[gene] + 1)

        def reached(node: Gene, level: int) -> int:
            bits = self._bits[node][:level]
            return built.all(built.at_least(b, 1) for b in bits) if len(bits) == level else FALSE

        aims = built.copy(rule, reached) if rule else [reached(gene, k) for k in levels]
        return [
            built.rule([built.all([reached(gene, k - 1), built.any([aim, reached(gene, k + 1)])])])
            for k, aim in zip(levels, aims, strict=True)
        ]

    @functools.cached_property
    def _readers(self) -> dict[Gene, list[Gene]]:
        readers: dict[Gene, list[Gene]] = {bit: [] for bit in self._bit_rules}
        for bit, rule in self._bit_rules.items():
            for regulator in rule.regulators:
                readers[regulator].append(bit)
        return readers

    def run(self, setting: Setting) -> Generator[None, None, None]:
        """Add to `known` each gene's range in the long run, with some inputs set."""
        require("biodivine_aeon", "A model's own response", "biodivine-aeon")
        yield
        fixed: dict[Gene, int] = {
            bit: int(k < level) for gene, level in setting for k, bit in enumerate(self._bits[gene])
        }
        if left := self._percolate(fixed):
            fixed |= yield from _settled(left)
        self.known[setting] = {
            gene: _range(sum(fixed.get(b, 0) for b in bits), sum(fixed.get(b, 1) for b in bits))
            for gene, bits in self._bits.items()
        }

    def _percolate(self, fixed: dict[Gene, int]) -> dict[Gene, Rule]:
        """Add to `fixed` all that follows from it, and give the rules that are left."""
        left = {bit: rule for bit, rule in self._bit_rules.items() if bit not in fixed}
        stale = set(left)
        while stale:
            wave, stale = stale, set()
            for bit in wave & left.keys():
                left[bit] = left[bit].holding(fixed)
                if (level := left[bit].level) is not None:
                    fixed[bit] = level
                    del left[bit]
                    stale.update(self._readers[bit])
        return left


shared_model = functools.lru_cache(maxsize=_MODELS_KEPT)(Model)


@functools.cache
def _range(least: int, greatest: int) -> Range:
    """One tuple for each range, since thousands of environments may be kept."""
    return least, greatest


def _text(rules: Mapping[Gene, Rule]) -> str:
    """Rules of bits in AEON's format. It orders its variables by name."""
    lines: list[str] = []
    for bit, rule in rules.items():
        lines += (f"b{regulator:07} -?? b{bit:07}" for regulator in rule.regulators)
        lines.append(f"$b{bit:07}: {_expression(rule)}")
    return "\n".join(lines)


def _expression(rule: Rule) -> str:
    written, size = [("", 0), ("true", 0)], 0

    def text(formula: int) -> tuple[str, int]:
        found, depth = written[abs(formula)]
        return (found if formula > 0 else f"!{found}"), depth

    for step in rule.steps:
        if isinstance(step, AtLeast):
            written.append((f"b{step.gene:07}", 0))
            continue
        parts, symbol = list(map(text, step.parts)), "&" if step.kind == "and" else "^"
        while len(parts) > 1:  # in pairs, since AEON nests a long chain
            pairs = zip(parts[::2], parts[1::2], strict=False)
            joined = [(f"({a}{symbol}{b})", max(m, n) + 1) for (a, m), (b, n) in pairs]
            parts = joined + parts[2 * len(joined) :]
        written += parts
        size += len(parts[0][0])
        if parts[0][1] > _DEPTH or len(parts[0][0]) > _CHARACTERS or size > 10 * _CHARACTERS:
            raise ParetoError(
                "A rule is too large or too deeply nested to run. Split it with a helper node, "
                "or use method='walks' or 'shortest'."
            )
    return text(rule.levels[0])[0]


def _settled(rules: Mapping[Gene, Rule]) -> Generator[None, None, dict[Gene, int]]:
    """The bits that have one value in all the minimal trap spaces."""
    text = _text(rules)
    if sum(len(rule.regulators) for rule in rules.values()) <= _REGULATIONS_IN_PLACE:
        found: dict[str, int] | None = trap_spaces.settled(text)
    else:
        found = yield from trap_spaces.settled_apart(text)
    if found is None:
        raise ParetoError(
            "AEON stopped before it had an answer, perhaps for want of memory. Hold more inputs "
            "at one level, as in levels={'glucose': [0]}, or use method='shortest'."
        )
    return {int(name[1:]): value for name, value in found.items()}
