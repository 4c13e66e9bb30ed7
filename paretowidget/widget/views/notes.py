"""Every note, marked if an edit has removed what it is about."""

from collections import Counter
from typing import Any, Literal, TypeAlias, TypedDict

from ..._support.text import label
from ...analysis import FaceKey, Notes, noted_face
from ...solver.front import Front
from ...solver.tree.snapshot import short_name
from ..document import Ids
from ..protocol import view

NoteKind: TypeAlias = Literal["variables", "edges", "faces"]
KINDS: tuple[NoteKind, ...] = ("variables", "edges", "faces")


class Offset(TypedDict):
    ids: list[int]
    by: float


class NoteEntry(TypedDict):
    kind: NoteKind
    token: str
    title: str
    text: str
    ids: list[int]
    removed: bool


class NotesView(TypedDict):
    analysis: str
    entries: list[NoteEntry]


@view(lambda s: (s.analysis.notes, s.front, s.ids))
def notes(notes: Notes, front: Front, ids: Ids) -> NotesView:
    edges = set(front.problem.edges) if notes.edges else set()
    entries = []
    for kind in KINDS:
        for subject, text in getattr(notes, kind).items():
            if kind == "variables":
                title, members, present = label(subject), [subject], subject in ids.of
            elif kind == "edges":
                title, members, present = (
                    " ≥ ".join(map(short_name, subject)),
                    subject,
                    subject in edges,
                )
            else:
                title, members = _face_title(subject), []
                present = noted_face(front, subject) is not None
            known = [ids.of[variable] for variable in members] if present else []
            entries.append(
                NoteEntry(
                    kind=kind,
                    token=token(subject),
                    title=title,
                    text=text,
                    ids=known,
                    removed=not present,
                )
            )
    titles = Counter(entry["title"] for entry in entries)
    for place, entry in enumerate(entries, 1):
        if titles[entry["title"]] > 1:  # cut short, or of variables that read alike
            entry["title"] += f" (note {place})"
    return {"analysis": notes.analysis, "entries": entries}


def token(subject: Any) -> str:
    """How the browser refers to a note, whose subject may have no id any more."""
    # Not the subject's own hash: that of -1 equals that of -2.
    return hex(hash(repr(subject)))


def _face_title(blocks: FaceKey) -> str:
    parts = sorted(" = ".join(sorted(map(short_name, block))) for block in blocks)
    fixed = sorted(f"{short_name(v)} at {label(by)}" for v, by in blocks.offsets or ())
    text = "; ".join(parts or fixed)
    shown = text if len(text) <= 70 else text[:69] + "…"
    return f"Face of dimension {len(parts):,}" + (f": {shown}" if shown else "")
