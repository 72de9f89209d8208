"""Options for reading, such as `--column`: what a file cannot say about itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

STEP_SUFFIXES = (".step", ".stp", ".p21", ".stpz")


class Depth(Enum):
    """How much of a CAD file an answer needs."""

    STRUCTURE = auto()
    FACES = auto()
    MESHES = auto()
    """As `FACES`, and the workers start on the meshes meanwhile."""


@dataclass(frozen=True)
class ReadOptions:
    gap: float | None = None
    """How far apart, in mm, two faces of a CAD model may be and still count as touching."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header of a sheet's column, by the meaning that it has."""
    sheet: str | None = None
    """The name of the sheet to read in a workbook."""
    depth: Depth = Depth.FACES
