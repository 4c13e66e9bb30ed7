from ..report.assessment import Assessment

__all__ = ["Assessment"]
