"""A widget that keeps a file up to date."""

import subprocess
import sys

import pytest

import paretowidget as pw
from paretowidget._support import limits
from tests.widget.support import FORK

pytestmark = pytest.mark.filterwarnings("ignore:Your edits are not being saved")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "work.json"


def test_every_edit_is_saved_and_a_rerun_cell_reopens_it(show, file):
    first = show(FORK, file=file, selection=["x"])
    assert pw.load(file) == FORK
    assert show(FORK, file=file)["status"]["notice"] == ""
    first.do("delete", ids=first.ids("x"), edges=[])
    first.do("note", text="mine\r\n")
    again = show(FORK, file=file, selection=["x"], tab="notes")
    assert again.widget.analysis == first.widget.analysis
    assert "saved in work.json" in again["status"]["notice"]
    again.do("dismiss")
    again.do("add")
    assert (again["status"]["notice"], again["status"]["file"]["trouble"]) == ("", "")
    assert "x1" in pw.load(file)
    again.do("undo")
    assert "x1" not in pw.load(file)


def test_looking_never_rewrites_the_file(show, file):
    text = '{"format": "paretowidget-analysis", "version": 1, "variables": [], "edges": []}'
    file.write_text(text)
    show(file=file).do("reveal")
    assert file.read_text() == text


def test_an_empty_or_deleted_file_is_written(show, file):
    file.touch()
    b = show(FORK, file=file)
    file.unlink()
    b.do("add")
    assert pw.load(file) == b.widget.problem


@pytest.mark.parametrize("way_out", ["reload", "overwrite", "save"])
def test_two_widgets_never_overwrite_each_other_unasked(show, file, way_out):
    first, second = show(FORK, file=file), show(file=file)
    first.do("add", name="first")
    for name in ("second", "third"):
        second.do("add", name=name)
        assert second["status"]["file"]["conflict"]
        assert "not being saved" in second["status"]["file"]["trouble"]
        assert pw.load(file) == first.widget.problem
    if way_out == "save":
        second.widget.save(file)
    else:
        second.do(way_out)
    assert second["status"]["file"] == {"name": "work.json", "trouble": "", "conflict": False}
    assert pw.load(file) == second.widget.problem
    assert ("first" in second.widget.problem) is (way_out == "reload")
    second.do("undo")
    assert "second" in pw.load(file)


def test_a_failed_reload_does_not_license_overwriting(show, file, monkeypatch):
    b = show(FORK, file=file)
    pw.ParetoWidget(pw.grid(9)).save(file)
    b.do("work")  # it notices the change
    monkeypatch.setattr(limits, "WIDGET_VARIABLES", 8)
    assert "Too many" in b.refusal("reload")
    b.do("add")
    assert pw.load(file) == pw.grid(9)


def test_another_kind_of_file_is_refused_and_left_alone(file):
    file.write_text('{"cells": []}')
    with pytest.raises(pw.ParetoError, match="not a saved analysis"):
        pw.ParetoWidget(FORK, file=file)
    assert file.read_text() == '{"cells": []}'


def test_a_failed_write_is_shown_and_tried_again(show, tmp_path, monkeypatch):
    folder = tmp_path / "folder"
    with pytest.raises(pw.ParetoError, match="Cannot write"):
        pw.ParetoWidget(file=folder / "a.json")
    folder.mkdir()
    monkeypatch.chdir(folder)
    b = show(FORK, file="a.json")
    monkeypatch.chdir(tmp_path)
    folder.rename(tmp_path / "moved")
    b.do("add")
    assert "Cannot write" in b["status"]["file"]["trouble"]
    (tmp_path / "moved").rename(folder)
    b.do("add")
    assert b["status"]["file"]["trouble"] == ""
    assert pw.load(folder / "a.json") == b.widget.problem


def test_a_save_killed_midway_leaves_the_old_file_whole(file):
    pw.ParetoWidget(FORK).save(file)
    old = file.read_bytes()
    # Passing the limit on a file's size kills the process in the middle of its write.
    code = """if True:
        import resource, signal, sys
        import paretowidget as pw
        widget, large = pw.ParetoWidget(file=sys.argv[1]), pw.grid(20, 20)
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))
        widget.problem = large
    """
    assert subprocess.run([sys.executable, "-B", "-c", code, file], check=False).returncode < 0
    assert [draft.stat().st_size for draft in file.parent.glob(".*.tmp")] == [5000]
    assert file.read_bytes() == old
