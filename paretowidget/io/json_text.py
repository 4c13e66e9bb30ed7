"""JSON with bounded nesting, and no key that silently replaces another."""

import json
from collections import Counter
from typing import Any

from .._support import limits
from .._support.errors import ParetoError, brief


def parse(text: str, source: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise ParetoError(f"{source}: an object has the key {brief(key)} twice. Remove one.")
        return found

    try:
        document = json.loads(text, object_pairs_hook=unique)
        depth = depth_of(document)
    except RecursionError:
        depth = limits.NESTING + 1
    except ParetoError:
        raise
    except ValueError as error:
        raise ParetoError(
            f"{source} is not valid JSON ({error}). Correct it or export it again."
        ) from None
    limits.check(depth, limits.NESTING, f"levels of nesting in {source}")
    return document


def depth_of(document: Any) -> int:
    depth, level = 0, [document]
    while level := [item for item in level if isinstance(item, list | dict)]:
        depth += 1
        level = [x for item in level for x in (item.values() if isinstance(item, dict) else item)]
    return depth
