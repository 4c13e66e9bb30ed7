from ..report.inference import infer

__all__ = ["infer"]
