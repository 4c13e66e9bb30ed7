"""Exact multi-objective optimisation under partial orders, and a Jupyter widget for it."""

import importlib
from typing import TYPE_CHECKING

from ._support.errors import ParetoError
from .model.problem import Problem, grid

__version__ = "0.1.0"
__all__ = [
    "Analysis",
    "Assessment",
    "Assessments",
    "Estimate",
    "Exercise",
    "Face",
    "Front",
    "GeneWork",
    "InfeasibleError",
    "Inference",
    "Inferences",
    "Measurements",
    "Nearest",
    "Network",
    "Notes",
    "Optimum",
    "ParetoError",
    "ParetoWidget",
    "Problem",
    "ResolutionTree",
    "Scenario",
    "Scenarios",
    "Screen",
    "ScreenWidget",
    "ShuffleTest",
    "Signs",
    "Steepness",
    "Sweep",
    "TreeNode",
    "assess",
    "decompose",
    "from_environments",
    "from_network",
    "grid",
    "infer_objectives",
    "infer_signs",
    "load",
    "load_analysis",
    "plot",
    "rank_genes",
    "read_measurements",
    "read_network",
    "resolution_tree",
    "scenarios",
    "screen",
    "solve",
    "to_cytoscape",
    "to_dataframe",
    "write",
]

# Loaded on first use, so that importing the package stays light.
_HOMES = {
    "analysis": ("Analysis", "GeneWork", "Notes"),
    "api.graphs": ("load", "to_dataframe", "write"),
    "api.measurements": ("assess", "infer_objectives", "infer_signs", "read_measurements"),
    "api.networks": (
        "from_environments",
        "from_network",
        "rank_genes",
        "read_network",
        "scenarios",
    ),
    "biology.assessment.measurements": ("Measurements",),
    "biology.assessment.nearest": ("Nearest",),
    "biology.assessment.shuffles": ("ShuffleTest",),
    "biology.assessment.steepness": ("Steepness",),
    "biology.network.graph": ("Network",),
    "biology.report.assessment": ("Assessment", "Assessments"),
    "biology.report.inference": ("Inference", "Inferences"),
    "biology.report.signs": ("Signs",),
    "biology.scenarios": ("Scenario", "Scenarios"),
    "io.saved.analysis": ("load_analysis",),
    "model.infeasible": ("InfeasibleError",),
    "solver.estimate": ("Estimate",),
    "solver.face": ("Face",),
    "solver.front": ("Front", "solve"),
    "solver.loss": ("Optimum", "Sweep"),
    "solver.screens.result": ("Screen",),
    "solver.screens.screening": ("screen",),
    "solver.tree.decomposition": ("decompose",),
    "solver.tree.resolution": ("ResolutionTree", "TreeNode", "resolution_tree"),
    "widget.cytoscape": ("to_cytoscape",),
    "widget.teaching.exercise": ("Exercise",),
    "widget.screen": ("ScreenWidget",),
    "widget.widget": ("ParetoWidget",),
}

if TYPE_CHECKING:
    from . import plot
    from .analysis import Analysis, GeneWork, Notes
    from .api.graphs import load, to_dataframe, write
    from .api.measurements import assess, infer_objectives, infer_signs, read_measurements
    from .api.networks import from_environments, from_network, rank_genes, read_network, scenarios
    from .biology.assessment.measurements import Measurements
    from .biology.assessment.nearest import Nearest
    from .biology.assessment.shuffles import ShuffleTest
    from .biology.assessment.steepness import Steepness
    from .biology.network.graph import Network
    from .biology.report.assessment import Assessment, Assessments
    from .biology.report.inference import Inference, Inferences
    from .biology.report.signs import Signs
    from .biology.scenarios import Scenario, Scenarios
    from .io.saved.analysis import load_analysis
    from .model.infeasible import InfeasibleError
    from .solver.estimate import Estimate
    from .solver.face import Face
    from .solver.front import Front, solve
    from .solver.loss import Optimum, Sweep
    from .solver.screens.result import Screen
    from .solver.screens.screening import screen
    from .solver.tree.decomposition import decompose
    from .solver.tree.resolution import ResolutionTree, TreeNode, resolution_tree
    from .widget.cytoscape import to_cytoscape
    from .widget.screen import ScreenWidget
    from .widget.teaching.exercise import Exercise
    from .widget.widget import ParetoWidget
else:

    def __getattr__(name: str) -> object:
        if name == "plot":
            return importlib.import_module(".plot", __name__)
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f".{home}", __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
