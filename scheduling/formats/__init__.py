"""Read projects from the files that planners have, and write schedules back."""

from scheduling.formats.base import Imported, ReadOptions
from scheduling.formats.reading import ReadWarning, read, read_bytes
from scheduling.formats.writing import EXTENSIONS, MEDIA_TYPES, Format, export

__all__ = [
    "EXTENSIONS",
    "MEDIA_TYPES",
    "Format",
    "Imported",
    "ReadOptions",
    "ReadWarning",
    "export",
    "read",
    "read_bytes",
]
