"""Boolean models as .bnet and .aeon text."""

import re
from collections.abc import Iterator, Mapping

from ..._support.errors import ParetoError, brief, listing
from ...biology.network.graph import Gene, Network
from ...biology.network.signs import RegulationSign, pooled
from ..tables.cells import tidy
from . import logic
from .logic import Budget, RuleDiagram, Signs

BNET_HEADER = re.compile(
    r"targets?[\s,;]++(?:factors?|functions?)([\s,;]++probabilit(?:y|ies))?", re.IGNORECASE
)
_NAME = r"\w[\w.]*+"
_BNET_RULE = re.compile(rf"({_NAME})\s*?[,;\t](.*)")
_AEON_RULE = re.compile(rf"\$\s*({_NAME})\s*:(.*)")
_AEON_REGULATION = re.compile(rf"({_NAME})\s*-([>|?])\??\s*({_NAME})")
_AEON_SIGNS: dict[str, RegulationSign] = {">": "+", "|": "-", "?": "?"}
_TOKEN = re.compile(rf"{_NAME}|<=>|=>|&&|\|\||\S")
_IS_NAME = re.compile(_NAME).fullmatch
_SYNONYMS = {"&&": "&", "and": "&", "||": "|", "or": "|", "not": "!", "~": "!", "xor": "^"}
_CONSTANTS = {"0": 0, "false": 0, "1": 1, "true": 1}
# From the loosest to the tightest.
_BINARY = {
    "<=>": logic.agree,
    "=>": logic.implies,
    "|": logic.either,
    "&": logic.both,
    "^": logic.differ,
}
_BINDING = {symbol: binding for binding, symbol in enumerate(["(", *_BINARY, "!"])}


def lines_of(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold something, less their comments."""
    for number, line in enumerate(text.split("\n"), 1):
        if content := tidy(line.partition("#")[0]):
            yield number, content


def read_bnet(text: str, source: str, remarks: list[str]) -> Network:
    """Lines of `target, rule`. With a column of probabilities, a target may have several."""
    budget, lines = Budget(), list(lines_of(text))
    headers = ((i, BNET_HEADER.fullmatch(line)) for i, (_, line) in enumerate(lines))
    start, header = next(((i, match) for i, match in headers if match), (0, None))
    if header:
        above, lines = lines[:start], lines[start + 1 :]
        titles = [number for number, line in above if not _BNET_RULE.fullmatch(line)]
        if titles:
            remarks.append(f"Skipped the title of {source} (line {listing(titles)}).")
        lines = [(number, line) for number, line in above if _BNET_RULE.fullmatch(line)] + lines
    probabilistic = bool(header and header[1])
    genes: dict[Gene, None] = {}
    rules: dict[Gene, Signs] = {}
    for number, line in lines:
        try:
            if not (match := _BNET_RULE.fullmatch(line)) or BNET_HEADER.fullmatch(line):
                raise ParetoError(f"expected 'target, rule', as in 'C, A & !B', not {brief(line)}.")
            target, rule = match.groups()
            if probabilistic:
                rule = re.sub(r"[,;\t] *[0-9.]+$", "", rule)
            elif target in rules:
                raise ParetoError(f"{brief(target)} has a rule already. Join the two with |.")
            tokens = _tokens(rule)
            genes |= dict.fromkeys([target, *_names(tokens)])
            signs = rules.setdefault(target, {})
            for regulator, sign in _signs(tokens, budget).items():
                signs[regulator] = pooled(signs.get(regulator, sign), sign)
        except ParetoError as error:
            raise ParetoError(f"{source}, line {number}: {error}") from None
    return network_of(rules, genes, remarks)


def read_aeon(text: str, source: str, remarks: list[str]) -> Network:
    """Regulations such as `A -| B`, and rules such as `$B: !A`, which overrule them."""
    budget = Budget()
    genes: dict[Gene, None] = {}
    declared: dict[Gene, Signs] = {}
    derived: dict[Gene, Signs] = {}
    unknown: dict[Gene, list[str]] = {}
    for number, line in lines_of(text):
        try:
            if match := _AEON_REGULATION.fullmatch(line):
                regulator, target, sign = match[1], match[3], _AEON_SIGNS[match[2]]
                genes |= dict.fromkeys([regulator, target])
                signs = declared.setdefault(target, {})
                signs[regulator] = pooled(signs.get(regulator, sign), sign)
            elif match := _AEON_RULE.fullmatch(line):
                target, tokens = match[1], _tokens(match[2])
                if target in derived or target in unknown:
                    raise ParetoError(f"{brief(target)} has a rule already. Join the two with |.")
                genes |= dict.fromkeys([target, *_names(tokens)])
                if any(map(_is_call, tokens, tokens[1:])):
                    unknown[target] = _names(tokens)
                else:
                    derived[target] = _signs(tokens, budget)
            else:
                raise ParetoError(
                    f"expected a regulation such as 'A -> B', 'A -| B' or 'A -? B', or a rule such "
                    f"as '$B: A', not {brief(line)}. Start a comment with #."
                )
        except ParetoError as error:
            raise ParetoError(f"{source}, line {number}: {error}") from None
    for target, names in unknown.items():
        for name in names:
            declared.setdefault(target, {}).setdefault(name, "?")
    if unknown:
        remarks.append(
            f"The rules of {listing(unknown)} hold unknown functions, so the listed signs are used."
        )
    return network_of(declared | derived, genes, remarks + logic.differences(declared, derived))


def network_of(
    rules: Mapping[Gene, Signs], genes: Mapping[Gene, object], remarks: list[str]
) -> Network:
    triples = ((s, target, sign) for target, signs in rules.items() for s, sign in signs.items())
    return Network(triples, genes=genes, remarks=remarks)


def _tokens(rule: str) -> list[str]:
    return [_SYNONYMS.get(token.lower(), token) for token in _TOKEN.findall(rule)]


def _is_call(token: str, following: str) -> bool:
    return following == "(" and bool(_IS_NAME(token))


def _names(tokens: list[str]) -> list[str]:
    return [
        token
        for token, following in zip(tokens, [*tokens[1:], ""], strict=False)
        if following != "(" and _IS_NAME(token) and token.lower() not in _CONSTANTS
    ]


def _signs(tokens: list[str], budget: Budget) -> Signs:
    """Evaluate with two stacks, since exported rules nest as deeply as they are long."""
    diagram = RuleDiagram(budget)
    values: list[int] = []
    pending: list[str] = ["("]

    def reduce(binding: int) -> None:
        while _BINDING[pending[-1]] > binding:
            symbol, right = pending.pop(), values.pop()
            if symbol == "!":
                values.append(diagram.negate(right))
            else:
                values.append(diagram.apply(_BINARY[symbol], values.pop(), right))

    wants_operand, depth = True, 0
    for position, token in enumerate(tokens):
        if wants_operand and token in ("(", "!"):
            pending.append(token)
            depth += token == "("
        elif wants_operand and _IS_NAME(token):
            value = _CONSTANTS.get(token.lower())
            values.append(diagram.variable(token) if value is None else diagram.constant(value))
            wants_operand = False
        elif not wants_operand and token in _BINARY:
            reduce(_BINDING[token] - (token != "=>"))  # only an implication groups to the right
            pending.append(token)
            wants_operand = True
        elif not wants_operand and token == ")" and depth:
            reduce(0)
            pending.pop()
            depth -= 1
        else:
            after = f" after {brief(tokens[position - 1])}" if position else ""
            raise ParetoError(
                f"{brief(token)}{after} is out of place. "
                "A rule is made of names, 0, 1, !, &, |, ^, =>, <=> and brackets."
            )
    if wants_operand or depth:
        raise ParetoError(
            f"the rule ends too soon: a {'name' if wants_operand else ')'} is missing."
        )
    reduce(0)
    return diagram.signs(values[0])
