"""SBML-qual models, Boolean or multi-valued."""

import functools
import itertools
import operator
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ..._support import limits
from ..._support.errors import ParetoError, brief, listing
from ...biology.network.graph import Gene, Network
from ...biology.network.signs import pooled, regulation_sign
from ..tables.cells import tidy
from ..xml import children, local
from . import logic
from .boolean import network_of
from .logic import Budget, Operation, RuleDiagram, Signs

# Each with the value that it has for no argument.
_FOLDS: dict[str, tuple[Operation, int]] = {
    "and": (logic.both, 1),
    "or": (logic.either, 0),
    "xor": (logic.differ, 0),
    "plus": (operator.add, 0),
    "times": (operator.mul, 1),
}
_RELATIONS: dict[str, Operation] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}
_PAIRS: dict[str, Operation] = {"implies": logic.implies, "minus": operator.sub}


def _get(element: Element, name: str) -> str | None:
    found = (value for key, value in element.attrib.items() if local(key) == name)
    return tidy(next(found, None))  # type: ignore[no-any-return]


def _listed(element: Element, group: str, name: str) -> Iterator[Element]:
    return (item for holder in children(element, group) for item in children(holder, name))


def _whole(text: str | None, what: str) -> int:
    try:
        value = float(text or "")
    except ValueError:
        value = 0.5
    if not value.is_integer():
        raise ParetoError(f"{what} must be a whole number, not {brief(text)}.")
    return int(value)


def read_sbml(root: Element, source: str, remarks: list[str]) -> Network:
    model = next(children(root, "model"), root)
    species = list(_listed(model, "listOfQualitativeSpecies", "qualitativeSpecies"))
    if not species:
        raise ParetoError(
            f"{source} has no qualitative species, so it is not SBML-qual. "
            "Reactions carry no signs: export a logical model, or a table of signed edges."
        )
    names = _names(species, source, remarks)
    place = source
    try:
        transitions = []
        for number, element in enumerate(_listed(model, "listOfTransitions", "transition"), 1):
            place = f"{source}, transition {brief(_get(element, 'id') or number)}"
            transitions.append((place, _Transition(element, names)))
        highest = _highest_levels(species, names, [t for _, t in transitions], source)
        budget = Budget()
        rules: dict[Gene, Signs] = {}
        declared: dict[Gene, Signs] = {}
        ruled = set()
        size = 0
        for place, transition in transitions:  # noqa: B007 - `place` is for the error
            signs = transition.signs(highest, budget)
            size += (len(signs) + len(transition.declared)) * len(transition.outputs)
            limits.check(size, limits.EDGES, "regulations")
            for target in transition.outputs:
                _pool(declared.setdefault(target, {}), transition.declared)
                _pool(rules.setdefault(target, {}), signs)
                ruled.update([target] if transition.terms else [])
    except ParetoError as error:
        message = str(error)
        raise ParetoError(message if message.startswith(source) else f"{place}: {error}") from None
    derived = {target: signs for target, signs in rules.items() if target in ruled}
    genes = dict.fromkeys(names.values())
    return network_of(rules, genes, remarks + logic.differences(declared, derived))


def _pool(signs: Signs, more: Signs) -> None:
    for regulator, sign in more.items():
        signs[regulator] = pooled(signs.get(regulator, sign), sign)


def _names(species: list[Element], source: str, remarks: list[str]) -> dict[str, Gene]:
    """Each species' name by its id. The id is added where a name alone would not be enough."""
    names: dict[str, str] = {}
    for number, element in enumerate(species, 1):
        key = _get(element, "id")
        if key is None or key in names:
            raise ParetoError(f"{source}, species {number}: it needs an id of its own.")
        names[key] = _get(element, "name") or key
    repeated = [name for name, count in Counter(names.values()).items() if count > 1]
    if repeated:
        remarks.append(f"Species that share a name have their id added: {listing(repeated)}.")
    shared = set(repeated)
    distinct: dict[str, Gene] = {k: f"{n} ({k})" if n in shared else n for k, n in names.items()}
    if len(set(distinct.values())) < len(distinct):
        raise ParetoError(f"{source}: species share names: {listing(repeated)}. Rename them.")
    return distinct


def _highest_levels(
    species: list[Element], names: dict[str, Gene], transitions: "list[_Transition]", source: str
) -> dict[Gene, int]:
    """Each species' maxLevel or, where it has none, the highest level that the model mentions."""
    highest = dict.fromkeys(names.values(), 1)
    for transition in transitions:
        for gene, level in transition.mentioned():
            highest[gene] = max(highest[gene], level)
    for element, gene in zip(species, names.values(), strict=True):
        if (stated := _get(element, "maxLevel")) is not None:
            highest[gene] = _whole(stated, f"{source}: the maxLevel of {brief(gene)}")
        if not 0 <= highest[gene] <= logic.LEVELS:
            raise ParetoError(
                f"{source}: the highest level of {brief(gene)} must be from 0 to {logic.LEVELS}."
            )
    return highest


class _Transition:
    def __init__(self, element: Element, names: dict[str, Gene]) -> None:
        self.names = names
        self.declared: Signs = {}
        self.thresholds: dict[str, int] = {}
        for item in _listed(element, "listOfInputs", "input"):
            sign = regulation_sign(_get(item, "sign") or "?", "an input")
            _pool(self.declared, {self._gene(_get(item, "qualitativeSpecies")): sign})
            key, threshold = _get(item, "id"), _get(item, "thresholdLevel")
            if key and threshold:
                self.thresholds[key] = _whole(threshold, "a thresholdLevel")
        self.outputs = [
            self._gene(_get(item, "qualitativeSpecies"))
            for item in _listed(element, "listOfOutputs", "output")
        ]
        if not self.outputs:
            raise ParetoError("it has no output. Say which species it sets.")
        self.terms = []
        for term in _listed(element, "listOfFunctionTerms", "functionTerm"):
            conditions = [part for math in children(term, "math") for part in math]
            if len(conditions) != 1:
                raise ParetoError("a functionTerm must hold one condition, in <math>.")
            self.terms.append((_whole(_get(term, "resultLevel"), "a resultLevel"), conditions[0]))
        default = next(_listed(element, "listOfFunctionTerms", "defaultTerm"), None)
        if default is None and self.terms:
            raise ParetoError("it has no defaultTerm. Add one, for when no condition holds.")
        level = "0" if default is None else _get(default, "resultLevel")
        self.default = _whole(level, "a resultLevel")

    def _gene(self, key: str | None) -> Gene:
        if key not in self.names:
            raise ParetoError(f"{brief(key)} is not the id of a species. Declare it.")
        return self.names[key]

    def _number(self, element: Element) -> int | None:
        tag, text = local(element.tag), (element.text or "").strip()
        if tag == "cn":
            if len(element):
                raise ParetoError("a <cn> must be a whole number, in one part.")
            return _whole(text, "a <cn>")
        return self.thresholds.get(text) if tag == "ci" else {"true": 1, "false": 0}.get(tag)

    def mentioned(self) -> Iterator[tuple[Gene, int]]:
        """Levels that species must be able to take for the rule to make sense."""
        top = max([self.default, *(level for level, _ in self.terms)])
        yield from ((gene, top) for gene in self.outputs)
        for _, condition in self.terms:
            for parts in (list(part) for part in condition.iter() if len(part) == 3):
                relation = local(parts[0].tag)
                for name, bound, above in ((1, 2, ("gt", "leq")), (2, 1, ("lt", "geq"))):
                    key, level = (parts[name].text or "").strip(), self._number(parts[bound])
                    if relation in _RELATIONS and key in self.names and level is not None:
                        yield self.names[key], level + (relation in above)

    def signs(self, highest: dict[Gene, int], budget: Budget) -> Signs:
        if not self.terms:
            return self.declared
        diagram = RuleDiagram(budget)

        def value(element: Element) -> int:
            if (number := self._number(element)) is not None:
                return diagram.constant(number)
            if local(element.tag) == "ci":
                gene = self._gene((element.text or "").strip())
                return diagram.variable(gene, highest[gene])
            if local(element.tag) != "apply" or not len(element):
                raise ParetoError(f"<{local(element.tag)}> is not read in a rule. {_MATHML}")
            return _applied(diagram, local(element[0].tag), [value(part) for part in element[1:]])

        # Where conditions overlap, the first wins.
        function = diagram.constant(self.default)
        for level, condition in reversed(self.terms):
            fails = diagram.negate(value(condition))
            here = diagram.apply(operator.mul, diagram.negate(fails), diagram.constant(level))
            function = diagram.apply(
                operator.add, here, diagram.apply(operator.mul, fails, function)
            )
        return diagram.signs(function)


_MATHML = f"Rules may use not, {', '.join([*_FOLDS, *_RELATIONS, *_PAIRS])}."


def _applied(diagram: RuleDiagram, name: str, arguments: list[int]) -> int:
    if name in _RELATIONS and len(arguments) > 1:
        arguments = [diagram.apply(_RELATIONS[name], *p) for p in itertools.pairwise(arguments)]
        name = "and"
    if name in _FOLDS:
        operation, empty = _FOLDS[name]
        combine = functools.partial(diagram.apply, operation)
        return functools.reduce(combine, arguments, diagram.constant(empty))
    if name == "not" and len(arguments) == 1:
        return diagram.negate(arguments[0])
    if name == "minus" and len(arguments) == 1:
        arguments = [diagram.constant(0), *arguments]
    if name in _PAIRS and len(arguments) == 2:
        return diagram.apply(_PAIRS[name], *arguments)
    raise ParetoError(f"<{name}> with {len(arguments)} arguments is not read in a rule. {_MATHML}")
