"""The TypeScript is that of today's Python."""

import runpy

from tests.support import ROOT


def test_the_generated_typescript_is_not_stale():
    generator = runpy.run_path(ROOT / "js" / "generate.py")
    assert generator["TARGET"].read_text("utf-8") == generator["typescript"](), "make protocol"
