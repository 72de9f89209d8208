"""The paths that a product prescribes, ready to be followed."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from oamonto.errors import Undetermined
from oamonto.graph.facts import Facts
from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.kinematics.paths import PathElement, frame_along
from oamonto.model.paths import element_nodes, read_element


@dataclass(frozen=True)
class Path:
    """A path in the product's frame, in mm. A point-to-point element counts as its chord."""

    length: float
    elements: list[PathElement] = field(repr=False)

    def at(self, distance: float) -> Matrix:
        """The 4 × 4 transformation at a distance from the start, held between the two ends."""
        return frame_along(self.elements, max(distance, 0.0)).matrix

    def points(self, count: int = 101) -> Matrix:
        """Evenly spaced points from the start to the end."""
        return np.array([self.at(each)[:3, 3] for each in np.linspace(0, self.length, count)])

    def to_json(self) -> dict[str, Any]:
        elements = [{"kind": each.kind.value, "length": each.length} for each in self.elements]
        return {"length": self.length, "elements": elements, "points": self.points().tolist()}


def read_paths(facts: Facts) -> dict[str, Path]:
    """Each complete path, under the name of its association."""
    found = {}
    for node in sorted(facts.index(OAM.hasPath), key=facts.name):
        paths = facts.nodes(node, OAM.hasPath)
        for path in paths:
            with suppress(Undetermined):
                if elements := [read_element(facts, each) for each in element_nodes(facts, path)]:
                    length = sum(element.length for element in elements)
                    found[facts.name(node if len(paths) == 1 else path)] = Path(length, elements)
    return found
