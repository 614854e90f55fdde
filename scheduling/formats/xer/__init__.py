"""Primavera P6's exchange format, XER."""

from scheduling.formats.xer.reader import read_xer

__all__ = ["read_xer"]
