"""The one call to AEON. It cannot be paused, so for a large model it runs in a process of its own.

That process runs this file as a script, which therefore imports nothing from the package.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Generator

_PATIENCE = 0.02  # seconds of waiting in one slice


def settled(text: str) -> dict[str, int]:
    """The variables of a model, in AEON's format, with one value in all its minimal trap spaces."""
    import biodivine_aeon as aeon

    network = aeon.BooleanNetwork.from_aeon(text)
    context = aeon.SymbolicSpaceContext(network)
    graph = aeon.AsynchronousGraph(network, context)
    spaces = aeon.TrapSpaces.minimal_symbolic(context, graph).to_bdd()
    return {
        name: value
        for name in network.variable_names()
        # A space has two variables for each of the model's: whether it can be on, and whether off.
        for value, can_be in enumerate(context.get_dual_variable_pair(name))
        if spaces.r_select({can_be: True}).is_false()
    }


def settled_apart(text: str) -> Generator[None, None, dict[str, int] | None]:
    """`settled`, or None if its process fails. Dropping the generator ends that process."""
    with tempfile.TemporaryFile() as question, tempfile.TemporaryFile() as answer:
        question.write(text.encode())
        question.seek(0)
        process = subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=question,
            stdout=answer,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
        )
        try:
            while process.returncode is None:
                try:
                    process.wait(_PATIENCE)
                except subprocess.TimeoutExpired:
                    yield
        finally:
            process.kill()
            process.wait()
        answer.seek(0)
        return None if process.returncode else json.load(answer)


if __name__ == "__main__":
    json.dump(settled(sys.stdin.read()), sys.stdout)
