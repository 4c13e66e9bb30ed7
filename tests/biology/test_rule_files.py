"""The syntaxes of logical models, and rules of any size."""

import itertools
import random

import biodivine_aeon as aeon
import pytest

import paretowidget as pw
from tests.biology.network_samples import apply, level, sbml, signs_of, transition, write


@pytest.fixture
def read(tmp_path):
    return lambda name, text: pw.read_network(write(tmp_path, name, text))


def truth_table(network, signals):
    return {at: least for at, (least, _) in network.response("x", list(signals)).items()}


@pytest.mark.parametrize(
    ("rule", "holds"),
    [
        ("maj(a, b, !c)", lambda a, b, c, d: a + b + (not c) > 1),
        ("MAJ(a, b, c, d)", lambda *all_four: sum(all_four) > 2),
        ("all(a, any(b, c & d))", lambda a, b, c, d: a and (b or (c and d))),
        ("sumgt(a, b | c, (d), 1)", lambda a, b, c, d: a + (b or c) + d > 1),
        ("sumlt(a, b, c, 2) & !sumis(a, 1, d, 2)", lambda a, b, c, d: a + b + c < 2 and a == d),
        ("sumgt(a, b, 2) | sumgt(c, d, 0)", lambda a, b, c, d: c or d),
        ("a | b ? c : d", lambda a, b, c, d: c if a or b else d),
        (
            "a ? b ? c : d : b ? d : !c",
            lambda a, b, c, d: (c if b else d) if a else d if b else not c,
        ),
    ],
)
def test_functions_and_conditions(read, rule, holds):
    network = read("n.bnet", f"targets, factors,\nx, {rule},\ny, a & b & c & d")
    states = itertools.product((0, 1), repeat=4)
    assert truth_table(network, "abcd") == {at: int(bool(holds(*at))) for at in states}


@pytest.mark.parametrize(
    "rule", ["a ? b : c => d", "a => b ? c : d", "a <=> b ? c : d | a", "a ^ b ? c & d : !c"]
)
def test_a_condition_binds_as_in_aeon(read, rule):
    text = "".join(f"{name} -?? x\n" for name in "abcd") + f"$x: {rule}\n"
    holds = aeon.BooleanExpression(rule)
    assert truth_table(read("n.aeon", text), "abcd") == {
        at: holds(dict(zip("abcd", map(bool, at), strict=True)))
        for at in itertools.product((0, 1), repeat=4)
    }


def test_genes_named_like_operators(read):
    text = "Not, OR & !IL-2\nOR, not Not or NF-kB\nx, Not or not OR and (Not)\nTrue, x\ny, !True"
    network = read("n.bnet", text)
    assert [network.regulators(gene) for gene in ("Not", "OR", "x", "y")] == [
        {"OR": "+", "IL-2": "-"},
        {"Not": "-", "NF-kB": "+"},
        {"Not": "+"},
        {"True": "-"},
    ]
    network = read("n.aeon", "IL-2->Not\nOR -| Not\n$Not: IL-2 & !OR\nNot -> x\n$x: Not")
    assert signs_of(network) == {("IL-2", "Not"): "+", ("OR", "Not"): "-", ("Not", "x"): "+"}


BOOLEANNET = """# start
light = heat = False
x = Random
1: brake *= light
2: x* = heat and not brake
"""
MABOSS = """/* a model
of { two } lines */
Node light { rate_up = 0; rate_down = 0.0; }
node heat { logic = (heat); rate_up = 0; rate_down = 0; }
node brake {
  description = "slow; maybe";  // a comment
  logic = light;
  rate_up = @logic ? $u_brake : 0;
  rate_down = @logic ? 0 : $d_brake;
}
NODE x { free = NOT brake; logic = heat AND @free; }
"""


@pytest.mark.parametrize(
    ("name", "text"),
    [("n.txt", BOOLEANNET), ("n.booleannet", BOOLEANNET), ("n.bnd", MABOSS), ("n.txt", MABOSS)],
)
def test_other_formats_of_rules(read, name, text):
    network = read(name, text)
    assert signs_of(network) == {("light", "brake"): "+", ("heat", "x"): "+", ("brake", "x"): "-"}
    assert set(network.signals) == {"light", "heat"}
    assert truth_table(network, ["light", "heat"]) == {(0, 0): 0, (0, 1): 1, (1, 0): 0, (1, 1): 0}
    assert "eft out" in network.remarks[0]


def test_rates_that_name_nodes_are_not_lost(read):
    network = read(
        "n.bnd", "node a {}\nnode b { logic = a & $k; }\nnode x { rate_up = b ? 1 : 0; }"
    )
    assert (network.regulators("x"), network.signals) == ({"b": "?"}, ("a",))
    assert "The rates of 'x' name other nodes" in network.remarks[1]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.bnd", "node a {}\n\nnode b { logic = a &; }", "line 3: the rule ends too soon"),
        ("n.bnd", "node a {}\n\nnode b { logic = a", "line 3: expected 'node C"),
        ("n.bnd", "node a { logic = @b; b = @logic; }", "in a circle"),
        ("n.bnd", "node a { logic a }", "expected a field"),
        ("n.txt", "a *= b\nb = a and c", "line 2: expected a rule such as"),
    ],
)
def test_faults_name_their_line(read, name, text, message):
    with pytest.raises(pw.ParetoError, match=message):
        read(name, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("n.bnet", "k, 0\nx, s & k"),
        ("n.bnet", "k, 1\nx, s & k\nX, x"),
        ("n.aeon", "s -> x\nk -> x\n$k: true\n$x: s & k"),
        ("n.aeon", "s -> x\n$x: s & k"),
        ("n.aeon", "s -> x\n$x: f(s) & k"),
        (
            "n.sbml",
            sbml(
                dict.fromkeys("skx", (None, 1)),
                transition("k", {}, [], default=1),
                transition("x", {}, [(1, apply("and", level("s", "eq", 1), level("k", "eq", 1)))]),
            ),
        ),
    ],
)
def test_constants_and_parameters_are_no_signals(read, name, text):
    network = read(name, text)
    assert network.signals == ("s",)
    assert any("taken as signals" in remark and "'k" in remark for remark in network.remarks)


def test_the_id_of_an_output_is_its_level(read):
    text = sbml(
        dict.fromkeys("ax", (None, 2)),
        transition("x", {}, [(1, apply("lt", "<ci>a</ci>", "<ci>out</ci>"))]),
    ).replace("<qual:output ", '<qual:output qual:id="out" qual:outputLevel="2" ')
    assert truth_table(read("n.sbml", text), "a") == {(0,): 1, (1,): 1, (2,): 0}


def test_sbml_rules_nest_thousands_deep(read):
    terms = [apply("and", level(f"g{i % 50}", "eq", 1), level("r", "eq", 0)) for i in range(3_000)]
    condition = "".join(f"<apply><or/>{term}" for term in terms) + "<false/>" + "</apply>" * 3_000
    species = dict.fromkeys(["x", "r", *(f"g{i}" for i in range(50))], (None, 1))
    network = read("n.sbml", sbml(species, transition("x", {}, [(1, condition)])))
    assert network.regulators("x") == {"r": "-"} | {f"g{i}": "+" for i in range(50)}
    assert network.response("x", ["r"]) == {(0,): (0, 1), (1,): (0, 0)}


def test_a_bad_order_of_regulators_is_bettered(read):
    first = "|".join(f"a{i}" for i in range(50))
    pairs = "|".join(f"a{i}&!b{i}" for i in range(50))
    network = read("n.bnet", f"x, ({first}|idle) & ({pairs})")
    assert network.regulators("x") == {f"{n}{i}": s for n, s in ("a+", "b-") for i in range(50)}
    assert network.remarks == ()


def test_a_long_rule_of_few_regulators_is_exact(read):
    rng, literals = random.Random(0), [f"{'!' * (i % 2)}g{i}" for i in range(18)]
    terms = ["&".join(rng.sample(literals, 7)) for _ in range(400)]
    network = read("n.bnet", "x, " + " | ".join(f"{term}&z | {term}&!z" for term in terms))
    assert network.regulators("x") == {f"g{i}": "+-"[i % 2] for i in range(18)}


def test_a_rule_that_no_diagram_holds_keeps_its_written_signs(read):
    rng = random.Random(0)
    literals = [f"{'!' * (i % 2)}g{i}" for i in range(100)]
    rule = " | ".join("&".join(rng.sample(literals, 5)) for _ in range(300))
    network = read("n.aeon", f"s -> x\nt -? x\n$x: {rule} | (s & t) | (!s & t & !t2) | (!t & t2)")
    signs = {f"g{i}": "+-"[i % 2] for i in range(100)} | {"s": "+", "t": "+-", "t2": "+-"}
    assert network.regulators("x") == signs
    assert "too large to simplify" in network.remarks[0]
