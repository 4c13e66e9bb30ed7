"""One figure of each kind, as a function of its axes."""

import paretowidget as pw

PATCHES = pw.grid(5, 5, maximize=[(0, 1), (0, 2), (2, 1), (3, 1), (3, 3), (4, 3)])
FORK = pw.Problem([("high", "a"), ("high", "b"), ("a", "low"), ("b", "low")], ["a", "low"])
DOSES = [0, 1, 3, 10, 30, 100, 300, 1000]
LAC = pw.from_environments({"IPTG": DOSES}, {"IPTG": "+"}, "IPTG >= 30")
READINGS = {(s,): [x, x + 0.02] for s in DOSES for x in [0.96 * s**2 / (400 + s**2)]}
PLAN = pw.Problem(
    [("dig", "build"), ("order", "build"), ("build", "paint")], ["order", "paint"], direction="<="
).with_horizon(14, {"dig": 3, "order": 1, "build": 5, "paint": 2})
AXES = {"left": [(0, 1), (1, 1), (1, 2)], "right": [(2, 1), (2, 2), (3, 2)]}


def switches(**signs):
    rows = pw.grid(*[2] * len(signs)).variables
    table = dict(zip(signs, map(list, zip(*rows, strict=True)), strict=True))
    return pw.from_environments(table, signs, [row for row in rows if row[0] and not row[-1]])


FOUR = switches(EGFR="+", FGFR3="0", TGFBR="-", damage="+")
BROKEN = {v: 0.2 * sum(v) for v in pw.grid(3, 3).variables} | {(2, 1): 0.1}


def broken():
    return pw.assess(pw.grid(3, 3, maximize=[(1, 1)]), BROKEN, tolerance=0.05)


def mutants():
    levels = {"wild type": 0.3, "mutant": 0.7}
    return {name: {v: x * (v[0] + 4) / 8 for v in PATCHES.variables} for name, x in levels.items()}


FIGURES = {
    "diagram": lambda ax: pw.plot.diagram(pw.solve(PATCHES)[0], ax=ax),
    "small-grids": lambda ax: pw.plot.diagram(pw.solve(FOUR)[0], ax=ax),
    "violations": lambda ax: pw.plot.diagram(broken(), ax=ax),
    "contracted": lambda ax: pw.plot.diagram(pw.solve(PATCHES)[0], contracted=True, ax=ax),
    "tree": lambda ax: pw.plot.tree(pw.resolution_tree(PATCHES), face=pw.solve(PATCHES)[0], ax=ax),
    "curves": lambda ax: pw.plot.response(
        pw.assess(LAC.with_hill(2), READINGS, tolerance=0.1), ax=ax
    ),
    "map": lambda ax: pw.plot.response({v: sum(v) / 4 for v in FOUR.variables}, FOUR, ax=ax),
    "bars": lambda ax: pw.plot.response(pw.solve(FORK).best({"low": 3}), problem=FORK, ax=ax),
    "projection": lambda ax: pw.plot.projection(pw.solve(PATCHES), AXES, points=mutants(), ax=ax),
    "cube": lambda ax: pw.plot.projection(pw.solve(FORK), ["a", "b", "high"], ax=ax),
    "screen": lambda ax: pw.plot.screen(pw.screen(pw.grid(3, 3)), ax=ax),
    "histogram": lambda ax: pw.plot.screen(pw.screen(pw.grid(3, 3)), by="dimension", ax=ax),
    "sweep": lambda ax: pw.plot.sweep(
        pw.solve(FORK).sweep({"high": 5, "b": 2, "a": 1}, {"a": 2, "low": 3, "b": 1}), ax=ax
    ),
    "schedule": lambda ax: pw.plot.schedule(pw.solve(PLAN).best(), problem=PLAN, ax=ax),
}
