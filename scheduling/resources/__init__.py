"""Choosing the order of tasks that share machines and crews.

CP-SAT and list scheduling propose orders, in crisp whole numbers. The engine says exactly what
each one is worth.
"""

from scheduling.resources.sequencing import schedule_with_resources

__all__ = ["schedule_with_resources"]
