"""The openings that a part closes together with its neighbours, as a lid or a plug does.

No model says that a joint must be tight, so each one that could be is kept so.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

from oamonto.graph.vocabulary import OAM
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.mesh import Manifold, Mesh
from oamonto.model.features import Shape
from oamonto.replacement.interface import Interface
from oamonto.replacement.measure.interference import neighbours
from oamonto.replacement.thresholds import KNOWN_LAYER, SKIN

Region: TypeAlias = Any
"""A `manifold3d.CrossSection`."""

_DEPTH = KNOWN_LAYER / 2


@dataclass(frozen=True, eq=False)
class ClosedOpening:
    """The old part and a neighbour, in a frame whose z points into that neighbour."""

    frame: Frame
    ours: Manifold
    theirs: Manifold
    is_face: bool
    """Whether they lie together at the x-y plane. If not, the old part sits in a bore."""

    @cached_property
    def _contact(self) -> Region:
        return self.ours.slice(-_DEPTH) ^ self.theirs.slice(_DEPTH)

    def is_pierced_by(self, cut: Mesh) -> bool:
        """Whether a cut, if it goes through the part, leads into a hollow that the two enclose."""
        own = cut.placed(self.frame.inverse())
        end = own.bounding_box()[5] + _DEPTH
        hollow = self._empty(self.theirs.slice(end), end)
        if self.is_face:
            hollow += self._empty(self._contact, _DEPTH)
        # A port in the part's own wall only just reaches the hollow.
        return bool((own.project().offset(2 * SKIN) ^ hollow).area() > SKIN)

    def is_crossed_by(self, cut: Mesh) -> bool:
        """Whether a cut in the joint's face joins an opening to another, or to the outside."""
        if not self.is_face:
            return False
        groove = cut.placed(self.frame.inverse()).slice(-_DEPTH).offset(SKIN)
        return len(_holes(self._contact - groove)) < len(_holes(self._contact))

    def _empty(self, wall: Region, height: float) -> Region:
        """What a wall runs round, less what the old part fills with a spigot or a journal."""
        import manifold3d

        within = manifold3d.CrossSection([hole[::-1].copy() for hole in _holes(wall)])
        return within - self.ours.slice(height).offset(2 * KNOWN_LAYER)


def closed_openings(interface: Interface) -> Iterator[ClosedOpening]:
    """One for each face in a fixed joint, and one each way along each bore that the part is in."""
    facts, old = interface.facts, interface.old
    own = old.solid.mesh if old.solid else old.feature_mesh
    if not (own.is_closed and len(own.triangles)):
        return
    others = {part: (mesh, at) for part, mesh, at in neighbours(interface, own, SKIN)}
    for each in interface.requirements:
        frame, other = each.old.frame, each.neighbour
        holder = other and (other.artifact or other.node)
        mesh, at = others.get(holder, (None, None)) if holder else (None, None)
        if not (each.mate and each.touches and frame and mesh):
            continue
        joints = facts.nodes(each.mate, OAM.featureAssociationOf)
        is_face = each.old.shape is Shape.PLANE
        if is_face:
            moves = any(facts.is_a(joint, OAM.MovableConnection) for joint in joints)
            frames = [] if moves else [frame]
        else:
            is_within = each.old.kind in ("shaft", "thread")
            frames = [frame, Frame.from_axes(frame.origin, -frame.z)] if is_within else []
        for way in frames:
            back = way.inverse()
            yield ClosedOpening(
                way, own.placed(back), mesh.placed(back @ at if at else back), is_face
            )


def _holes(region: Region) -> list[Any]:
    """Their outlines, which run clockwise."""
    return [
        outline
        for outline in region.to_polygons()
        for x, y in [outline.T]
        if x[:-1] @ y[1:] + x[-1] * y[0] - y[:-1] @ x[1:] - y[-1] * x[0] < -SKIN
    ]
