"""A network as a table that reads back whole.

Three columns lose lone genes, chosen signals and the types of names. A network that has any gets a
fourth, with [name, is a signal] for each end of the row, and a row of its own for a lone gene.
"""

import json
from typing import Any

from ..._support import literals
from ..._support.errors import ParetoError
from ...biology.network.graph import Gene, Network
from ...biology.network.signs import regulation_sign
from .. import json_text
from ..tables.cells import Cells, Row
from ..tables.names import is_plain, restored

HEADER = ("source", "target", "sign", "pareto_genes")


def rows_of(network: Network) -> tuple[tuple[str, ...], list[tuple[Any, ...]]]:
    """The columns and the rows."""
    rows: list[tuple[Any, ...]] = list(map(tuple, network.regulations))
    plain = Network(network.regulations)
    is_whole = set(plain.genes) == set(network.genes) and set(plain.signals) == set(network.signals)
    if rows and is_whole and all(map(is_plain, network.genes)):
        return HEADER[:3], rows
    signals = set(network.signals)
    rows += [(gene, None, None) for gene in network.genes if gene not in plain]

    def described(ends: tuple[Gene, ...]) -> str:
        return json.dumps([[literals.encode(g), g in signals] for g in ends if g is not None])

    return HEADER, [(*row, described(row[:2])) for row in rows]


def read(cells: Cells, header: Row) -> Network:
    """What `rows_of` wrote."""
    triples = []
    genes: dict[Gene, bool] = {}
    for row in (row for row in cells.rows if row.line > header.line):
        *written, sign, text = row.padded(4)[:4]
        place = cells.place(row)
        held = json_text.parse(str(text), place) if text else []
        if not (isinstance(held, list) and all(isinstance(x, list) and len(x) == 2 for x in held)):
            raise ParetoError(f"{place}: {HEADER[3]} is damaged. Empty that cell.")
        ends = []
        for position, cell in enumerate(written[: 1 if sign is None is written[1] else 2]):
            name, is_signal = held[position] if position < len(held) else (cell, False)
            ends.append(restored(cell, name, place) if position < len(held) else cell)
            genes[ends[-1]] = genes.get(ends[-1]) or is_signal is True
        if ends[1:]:
            triples.append((ends[0], ends[1], regulation_sign(sign, place)))
    signals = [gene for gene, is_signal in genes.items() if is_signal]
    return Network(triples, genes=genes, signals=signals, remarks=cells.remarks)
