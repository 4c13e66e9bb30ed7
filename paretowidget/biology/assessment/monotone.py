"""The closest monotone response: weighted least squares on a partial order (isotonic regression).

The fit lies above a set's mean exactly on the up-set whose residuals have the greatest sum, so
splitting there and repeating gives the exact answer.
"""

import math
from collections.abc import Mapping

from ...solver import passes
from ...solver.cuts import heaviest_up_set
from ...solver.passes import Values
from ...solver.prepare.condensed import CondensedOrder

_GRAIN = 2**50  # whole numbers make every comparison exact


def monotone_fit(order: CondensedOrder, means: Values, counts: Mapping[int, int]) -> Values:
    """Variables that `means` lacks only pass the order on."""
    measured = [[i for i in group if i in means] for group in order.groups]
    weight = [sum(counts[i] for i in group) for group in measured]
    total = [sum(counts[i] * round(means[i] * _GRAIN) for i in group) for group in measured]
    fit: Values = {}
    parts = [list(range(len(measured)))]
    while parts:
        part = parts.pop()
        part_weight, part_total = sum(weight[g] for g in part), sum(total[g] for g in part)
        residuals = {g: total[g] * part_weight - weight[g] * part_total for g in part}
        if upper := heaviest_up_set(residuals, order.above):
            parts += [[g for g in part if g in upper], [g for g in part if g not in upper]]
        elif block := [i for g in part for i in measured[g]]:
            first = means[block[0]]
            shift = math.fsum(counts[i] * (means[i] - first) for i in block) / part_weight
            fit |= dict.fromkeys(block, first + shift)
    levelled = passes.greatest_below(order, fit, -math.inf)  # undoes rounding, in the last digit
    return {i: levelled[order.home[i]] for i in means}
