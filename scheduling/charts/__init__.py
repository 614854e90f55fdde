"""Pictures of a schedule."""

from scheduling.charts.gantt import gantt_svg

__all__ = ["gantt_svg"]
