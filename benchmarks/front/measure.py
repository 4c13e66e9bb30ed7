"""CPU time and peak memory of one piece of work, in a process of its own. Needs Linux or macOS."""

import multiprocessing
import resource
import signal
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    result: Any  # None if the run was stopped at its cap


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def measure(work: Callable[[T], Any], build: Callable[[], T], cap: float = 300) -> Run:
    """The median CPU time of `work(build())`, repeated for 0.1 s, less that of `build`.

    The memory is how far the first run raises the process's peak. A run stops after `cap` seconds.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        given = build()
        times: list[float] = []
        before, grown = peak_megabytes(), 0.0
        while sum(times) < 0.1:
            signal.setitimer(signal.ITIMER_PROF, cap)
            start = time.thread_time()
            result = work(given)
            times.append(time.thread_time() - start)
            if len(times) == 1:
                grown = peak_megabytes() - before
        signal.setitimer(signal.ITIMER_PROF, 0)
        sender.send(Run(statistics.median(times), grown, result))

    sys.stdout.flush()
    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        run: Run = receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode != -signal.SIGPROF:
            raise RuntimeError(f"A measured run ended with code {process.exitcode}.") from None
        return Run(cap, 0, None)
    process.join()
    return run
