"""The diagram as the screen shows it, drawn without a browser."""

from dataclasses import replace

from ..._support.text import plural
from ...drawing import svg
from ...drawing.scene import Scene
from ...drawing.scenes.diagram import Overlay, diagram_scene
from ...model.problem import Variable
from ..session import Session


def as_svg(session: Session, *, theme: str = "light", hidden: bool = False) -> str:
    """Only the browser knows what the theme "auto" is, so here it is light."""
    return svg.as_svg(_scene(session, hidden), "dark" if theme == "dark" else "light")


def _scene(session: Session, hidden: bool) -> Scene:
    problem, positions, views = session.problem, session.analysis.positions, session.feeds.views
    if hidden:
        return diagram_scene(problem, positions)

    def variables(ids: list[int]) -> list[Variable]:
        return [session.ids.variables[number] for number in ids]

    step, measured = views.get("step", {}), views.get("measured", {})
    overlay = Overlay(
        [variables(block) for block in (step or views["face"]).get("blocks", [])],
        variables(step.get("moved", [])),
        [(high, low) for high, low in map(variables, measured.get("violations", []))],
        set(variables(measured.get("contradicting", []))),
    )
    scene, title = diagram_scene(problem, positions, overlay), views["result"].get("text", "")
    if "verdict" in measured:
        title += f" · measured: {measured['verdict']}"
    if "depth" in step:
        shaded = f"the tree's trade-offs after {plural(step['depth'], 'contraction')}"
    else:
        shaded = f"{views['face'].get('title')}, of dimension {len(overlay.blocks):,}"
    notes = [f"Shaded: {shaded}."] if overlay.blocks else []
    return replace(scene, title=title, notes=[*notes, *scene.notes])
