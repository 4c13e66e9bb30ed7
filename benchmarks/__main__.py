"""Run the benchmarks, each in a process of its own. Exits with 1 if any of them fails."""

import argparse
import os
import platform
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent


def available() -> list[str]:
    """The packages and modules here that can be run."""
    packages = [file.parent.name for file in HERE.glob("*/__main__.py")]
    modules = [
        file.stem
        for file in HERE.glob("[!_]*.py")
        if '__name__ == "__main__"' in file.read_text(encoding="utf-8")
    ]
    return sorted(packages) + sorted(modules)


def main() -> int:
    known = available()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("name", nargs="?", choices=known, help="by default, all of them")
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to that one")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    failed = []
    for name in [options.name] if options.name else known:
        print(f"\n# {name}\n", flush=True)
        command = [sys.executable, "-m", f"benchmarks.{name}", *options.arguments]
        if subprocess.run(command, cwd=HERE.parent).returncode:
            failed.append(name)
    if failed:
        print(f"\nFailed: {', '.join(failed)}")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
