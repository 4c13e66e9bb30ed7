"""Long work as a generator, so that a widget can do it in slices and a script can just wait."""

import time
from collections.abc import Generator
from typing import TypeAlias, TypeVar

from ..solver.progress import QUIET_SECONDS, new_bar

_T = TypeVar("_T")

# It yields (done, total) between slices and returns its result. Dropping it stops it.
Work: TypeAlias = Generator[tuple[int, int], None, _T]


def finish(work: Work[_T], doing: str) -> _T:
    """The result of some work. A bar shows its progress if it takes long."""
    start, bar = time.monotonic(), None
    try:
        while True:
            done, total = next(work)
            if time.monotonic() - start > QUIET_SECONDS:
                if bar is None:
                    bar = new_bar(desc=doing, total=total, initial=done, leave=False)
                bar.total = total
                bar.update(done - bar.n)
    except StopIteration as end:
        result: _T = end.value
        return result
    finally:
        work.close()
        if bar is not None:
            bar.close()


def part_of(work: Work[_T], done: int, total: int) -> Work[_T]:
    """Some work as one step of a larger one, whose progress it reports in place of its own."""
    try:
        while True:
            next(work)
            yield done, total
    except StopIteration as end:
        result: _T = end.value
        return result
    finally:
        work.close()
