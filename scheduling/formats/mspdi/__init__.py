"""MS Project's XML format, MSPDI."""

from scheduling.formats.mspdi.reader import read_mspdi
from scheduling.formats.mspdi.writer import write_mspdi

__all__ = ["read_mspdi", "write_mspdi"]
