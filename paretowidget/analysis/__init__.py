"""A problem with its positions, notes, network and measurements, for each gene looked at."""

from .notes import FaceKey, Notes, face_key, noted_face
from .whole import FARTHEST, Analysis, GeneWork, Position

__all__ = [
    "FARTHEST",
    "Analysis",
    "FaceKey",
    "GeneWork",
    "Notes",
    "Position",
    "face_key",
    "noted_face",
]
