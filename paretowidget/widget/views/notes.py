"""Every note, marked if an edit has removed what it is about."""

from typing import Any, Literal, TypeAlias

from ..._support.errors import ParetoError
from ..._support.text import label
from ...analysis import Notes
from ...solver.front import Front
from ...solver.tree.snapshot import short_name
from ..document import Ids
from ..feeds import Json

Kind: TypeAlias = Literal["variables", "edges", "faces"]
KINDS: tuple[Kind, ...] = ("variables", "edges", "faces")


def notes(notes: Notes, front: Front, ids: Ids) -> Json:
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
                title, members, present = _face_title(subject), [], is_face(front, subject)
            entry = {"kind": kind, "token": token(subject), "title": title, "text": text}
            known = [ids.of[variable] for variable in members] if present else []
            entries.append(entry | {"ids": known, "removed": not present})
    return {"analysis": notes.analysis, "entries": entries}


def token(subject: Any) -> str:
    """How the browser refers to a note, whose subject may have no id any more."""
    # Not the subject's own hash: that of -1 equals that of -2.
    return hex(hash(repr(subject)))


def is_face(front: Front, blocks: Any) -> bool:
    try:
        front.face(blocks)
    except ParetoError:
        return False
    return True


def _face_title(blocks: Any) -> str:
    parts = sorted(" = ".join(sorted(map(short_name, block))) for block in blocks)
    text = "; ".join(parts)
    shown = text if len(text) <= 70 else text[:69] + "…"
    return f"Face of dimension {len(parts):,}" + (f": {shown}" if shown else "")
