"""One small file for each kind of misreading, with the right result."""

import json

import pytest

import paretowidget as pw
from tests.support import ROOT

FILES = ROOT / "tests" / "cases" / "files"
CASES = json.loads((FILES / "expected.json").read_text())


@pytest.mark.parametrize("name", CASES)
def test_the_file_is_read_rightly_or_refused_clearly(name):
    try:
        result = eval(CASES[name]["call"], {"pw": pw, "PATH": FILES / name})
    except pw.ParetoError as error:
        result = error
    assert eval(CASES[name]["expect"], {"pw": pw, "r": result}), result
