"""Whatever `write` writes for a reader comes back equal."""

from fractions import Fraction

import pytest
from hypothesis import HealthCheck, assume, example, given, settings
from hypothesis import strategies as st

import paretowidget as pw

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
AWKWARD = [
    *("+IPTG", "-Leu", "=A1", "@home", "'+IPTG", "'", "+", "-", "NA", "#N/A", "# x", "sgRNA #1"),
    *("a;b", "a, b", "a|b", "1", "1.0", "0,5", "5 mM", "source", "target", "Total", "{}", "<b>"),
    *(" a", "a\nb", 'a"b', "ａ", "é", "e\u0301", "a # b", "sep=;", "A", "a"),
]
texts = st.sampled_from(AWKWARD) | st.text(max_size=5)
atoms = texts | st.integers(-3, 3) | st.floats(allow_nan=False) | st.fractions(max_denominator=9)
names = atoms | st.tuples(atoms, atoms) | st.frozensets(st.integers(0, 3), max_size=2)
distinct = st.lists(names, min_size=1, max_size=6, unique=True)
readings = st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=3)


@st.composite
def problems(draw):
    variables = draw(distinct)
    one = st.sampled_from(variables)
    problem = pw.Problem(
        draw(st.lists(st.tuples(one, one), max_size=8)),
        variables=variables,
        direction=draw(st.sampled_from([">=", "<="])),
    )
    aims = st.sampled_from(["maximize", "minimize", "neutral"])
    problem = problem.with_objectives(draw(st.dictionaries(one, aims)))
    ends = st.tuples(st.sampled_from([0, 0.1, Fraction(1, 3)]), st.sampled_from([0.5, 1]))
    problem = problem.with_bounds(draw(st.dictionaries(one, ends, max_size=2)))
    if variables[1:] and draw(st.booleans()):
        problem = problem.with_gaps({(variables[0], variables[1]): (None, 0.25)})
    return problem


@st.composite
def networks(draw):
    genes = draw(distinct)
    one = st.sampled_from(genes)
    triples = draw(
        st.lists(st.tuples(one, one, st.sampled_from(["+", "-", "+-", "?"])), max_size=6)
    )
    try:
        lone = genes if draw(st.booleans()) else genes[:1] * (not triples)
        network = pw.Network(triples, genes=lone)
    except pw.ParetoError:  # a blank name
        assume(False)
    signals = draw(st.none() | st.lists(st.sampled_from(network.genes), unique=True))
    return network if signals is None else network.with_signals(signals)


@pytest.mark.parametrize("suffix", ["graphml", "cyjs"])
@seeded
@given(problem=problems())
@example(problem=pw.from_environments({"d": [0, 1, 10]}, {"d": "+"}, "d > 0").with_hill(1.5))
@example(problem=pw.Problem([(1, 2)], direction="<=").with_horizon(9, {1: 2, 2: 3.5}))
def test_a_problem(tmp_path, suffix, problem):
    pw.write(problem, tmp_path / f"p.{suffix}")
    back = pw.load(tmp_path / f"p.{suffix}")
    assert back == problem
    assert (back.variables, back.context.kind) == (problem.variables, problem.context.kind)


@seeded
@given(problem=problems(), note=st.text(), x=st.floats(-1e9, 1e9), values=readings)
def test_an_analysis(tmp_path, problem, note, x, values):
    first = problem.variables[0]
    notes, measured = pw.Notes(note, {first: note or "x"}), pw.Measurements({first: values})
    analysis = pw.Analysis(problem, {first: (x, 0)}, notes, measured)
    pw.write(analysis, tmp_path / "a.json")
    assert pw.load_analysis(tmp_path / "a.json") == analysis


@pytest.mark.parametrize("suffix", ["graphml", "cyjs", "csv", "tsv"])
@seeded
@given(network=networks())
def test_a_network(tmp_path, suffix, network):
    pw.write(network, tmp_path / f"n.{suffix}")
    assert pw.read_network(tmp_path / f"n.{suffix}") == network


@pytest.mark.parametrize("suffix", ["csv", "tsv"])
@pytest.mark.parametrize("name", AWKWARD)
def test_a_network_with_each_awkward_name(tmp_path, suffix, name):
    network = pw.Network([(name, "b", "+"), ("b", name, "-"), ("c", "b", "?")])
    pw.write(network, tmp_path / f"n.{suffix}")
    assert pw.read_network(tmp_path / f"n.{suffix}") == network


@pytest.mark.parametrize("suffix", ["csv", "tsv"])
@seeded
@given(replicates=st.dictionaries(names, readings, min_size=1, max_size=5))
@example(replicates={name: [number] for number, name in enumerate(AWKWARD)})
@example(replicates={0: [1], 1: [0]})
def test_measurements(tmp_path, suffix, replicates):
    measured = pw.Measurements(replicates)
    pw.write(measured, tmp_path / f"m.{suffix}")
    back = pw.read_measurements(pw.Problem(variables=replicates), tmp_path / f"m.{suffix}")
    assert back.replicates == measured.replicates


@seeded
@given(
    doses=st.lists(st.integers(-5, 5).map(lambda n: n / 3), min_size=1, max_size=3, unique=True),
    media=st.lists(st.sampled_from(["+IPTG", "-Leu", "=x", "@y", "'+a"]), min_size=1, unique=True),
)
def test_a_table_of_environments(tmp_path, doses, media):
    signs, levels = {"-dose": "-", "+medium": "+"}, {"+medium": media}
    table = [{"-dose": dose, "+medium": medium} for dose in doses for medium in media]
    problem = pw.from_environments(table, signs, [(doses[0], media[0])], levels=levels)
    pw.write(problem, tmp_path / "p.csv")
    assert pw.from_environments(tmp_path / "p.csv", signs, levels=levels) == problem
