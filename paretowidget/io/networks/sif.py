"""The simple interaction format: a source, a relation and one or more targets on each line."""

from ..._support.errors import ParetoError, brief, listing
from ...biology.network.graph import Network
from ...biology.network.signs import recognise, regulation_sign
from ..tables.cells import tidy
from ..tables.delimited import is_comment
from .edge_tables import is_header


def read_sif(text: str, source: str, remarks: list[str]) -> Network:
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if not is_comment(line)]
    # In a file with tabs, names may hold spaces.
    tabbed = any("\t" in line.strip() for _, line in lines)
    genes: list[str] = []
    alone: list[str] = []
    triples: list[tuple[str, str, str]] = []
    for number, line in lines:
        words, place = _words(line, tabbed), f"{source}, line {number}"
        if len(words) == 1:
            alone += words
            genes += words
        elif len(words) == 2:
            raise ParetoError(
                f"{place}: expected a source, a sign and a target, not {brief(line.strip())}."
            )
        elif words and not triples and recognise(words[1]) is None and is_header(words):
            remarks.append(f"Skipped the header of {source} (line {number}).")
        elif words:
            sign = recognise(words[1]) or regulation_sign(words[1], place)
            if signs := [word for word in words[2:] if not word[0].isalnum() and recognise(word)]:
                raise ParetoError(
                    f"{place}: {brief(signs[0])} is no name. Use a line for each sign."
                )
            genes += [words[0], *words[2:]]
            triples += [(words[0], target, sign) for target in words[2:]]
    linked = {gene for triple in triples for gene in triple[:2]}
    if alone := [gene for gene in alone if gene not in linked]:
        remarks.append(f"Read as genes with no regulation: {listing(alone)}.")
    return Network(triples, genes=genes, remarks=remarks)


def _words(line: str, tabbed: bool) -> list[str]:
    words = line.split()
    # A line typed with spaces into a file of tabs is a regulation, not one long name.
    if tabbed and ("\t" in line.strip() or len(words) < 3 or recognise(words[1]) is None):
        words = line.split("\t")
    found = []
    for word in filter(None, map(tidy, words)):
        if word.startswith("#"):
            break
        found.append(word[1:-1] if len(word) > 2 and word[0] == word[-1] == '"' else word)
    return found
