"""All that is asked of OpenCASCADE. Only the workers import this."""

import io
import struct
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache, partial
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from OCP.BinTools import BinTools, BinTools_FormatVersion_VERSION_3
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.BRepGProp import BRepGProp
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.collections import DataMap_TCollection_AsciiString_TCollection_AsciiString as Settings
from OCP.collections import List_TopoDS_Shape
from OCP.GeomAbs import GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Plane, GeomAbs_Sphere, GeomAbs_Torus
from OCP.gp import gp_Pnt, gp_Trsf, gp_Vec
from OCP.GProp import GProp_GProps
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString as Text
from OCP.TopAbs import TopAbs_FACE, TopAbs_REVERSED
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS, TopoDS_Face

from oamonto.mechanics.kernel.archive import Arrays
from oamonto.mechanics.kernel.closing import (
    FACET_ANGLE,
    Triangles,
    as_answer,
    closed,
    deflection_for,
    is_solid,
    patched,
    patched_share,
    welded,
)
from oamonto.mechanics.kernel.refining import Facets, measured, refined

_FUZZY = 1e-5
"""In mm. A Boolean operation takes faces that are nearer than this as one."""
_VOLUME_ERROR = 1e-6
"""The share to which a volume is integrated."""
OcctShape: TypeAlias = Any

_SEWING_GAP = 0.02
_ELEMENTARY = (GeomAbs_Plane, GeomAbs_Cylinder, GeomAbs_Cone, GeomAbs_Sphere, GeomAbs_Torus)
_NEEDLESS_FIXES = (
    *("SelfIntersection", "IntersectingWires", "NotchedEdges", "LoopWires", "SplitFace"),
    *("SmallAreaWire", "ShellOrientation", "VertexPosition", "VertexTolerance"),
    *("SameParameter", "EdgeSameParameter"),
)
"""These take half the time of reading a body. If its mesh closes without them, it needed none."""
_SPECK = 0.002
"""Holes in a mesh that are no more than this share of its surface are not worth a finer one."""


def mesh(request: Arrays) -> Arrays:
    """The triangles of one body, each with the place of its face among the request's `faces`."""
    step, numbers = request["step"].tobytes(), request["faces"].tolist()
    best = None
    with suppress(Exception):  # all is tried again below
        if not (quick := _Body(step, numbers, _NEEDLESS_FIXES)).missing:
            best = quick.first_closed(quick.as_meshed())
    if best is None:
        body = _Body(step, numbers)
        best = body.first_closed(chain(body.as_meshed(), body.mended()))
    if not len((found := best or body.plain).corners):
        raise ValueError("no face could be meshed")
    return as_answer(found, is_closed=best is not None and is_solid(best))


def common(request: Arrays) -> Arrays:
    """The volume that two exact bodies share."""
    first, second = _pair(request)
    operation, operands = BRepAlgoAPI_Common(), (List_TopoDS_Shape(), List_TopoDS_Shape())
    operands[0].Append(first)
    operands[1].Append(second)
    operation.SetArguments(operands[0])
    operation.SetTools(operands[1])
    operation.SetNonDestructive(True)
    operation.SetToFillHistory(False)
    operation.SetUseOBB(True)
    operation.SetFuzzyValue(_FUZZY)
    operation.Build()
    if not operation.IsDone():
        raise ValueError("the solids could not be intersected")
    BRepGProp.VolumeProperties_s(operation.Shape(), volume := GProp_GProps(), _VOLUME_ERROR)
    return {"volume": np.array(volume.Mass())}


def distance(request: Arrays) -> Arrays:
    """The least distance between two exact bodies."""
    nearest = BRepExtrema_DistShapeShape(*_pair(request))
    if not nearest.IsDone():
        raise ValueError("the distance could not be found")
    return {"distance": np.array(nearest.Value())}


TASKS = {"mesh": mesh, "common": common, "distance": distance}


def _pair(request: Arrays) -> tuple[OcctShape, OcctShape]:
    first, second = (_healed(request[name].tobytes()) for name in ("first", "second"))
    placement = gp_Trsf()
    placement.SetValues(*request["placement"][:3].ravel().tolist())
    return first, second.Moved(TopLoc_Location(placement))


@lru_cache(maxsize=32)
def _healed(step: bytes) -> OcctShape:
    return _read(step)[0]


def _read(step: bytes, skipped: Iterable[str] = ()) -> tuple[OcctShape, Any]:
    reader = STEPControl_Reader()
    reader.ReadStream("body", io.BytesIO(step))
    fixes = Settings(reader.GetShapeFixParameters())
    for fix in skipped:
        fixes.Bind(Text(f"FixShape.Fix{fix}Mode"), Text("0"))
    reader.SetShapeFixParameters(fixes)
    if not reader.TransferOne(1) or reader.OneShape().IsNull():
        raise ValueError("it could not be built from its faces")
    return reader.OneShape(), reader


def _owners(reader: Any, numbers: list[int]) -> dict[int, int]:
    """Which of the numbered instances each face came from. Healing may have split one."""
    owners: dict[int, int] = {}
    for place, number in enumerate(numbers):
        reader.ClearShapes()
        if reader.TransferOne(number):  # gives what was made of it for the body
            owners |= {hash(face): place for face in _faces(reader.OneShape())}
    return owners


class _Body:
    """A body that has been read and meshed once, and the ways to a closed mesh of it."""

    def __init__(self, step: bytes, numbers: list[int], skipped: Iterable[str] = ()) -> None:
        self.shape, reader = _read(step, skipped)
        self.owners, self.deflection = _owners(reader, numbers), _deflection(self.shape)
        self.plain = _triangles(self.shape, self.owners, self.deflection, FACET_ANGLE)
        self.missing = _unmeshed_areas(self.shape)
        self.is_sheet = b"SURFACE_MODEL" in step

    def first_closed(self, attempts: Iterable[Triangles]) -> Triangles | None:
        return next(filter(None, (closed(each, self.deflection) for each in attempts)), None)

    def as_meshed(self) -> Iterator[Triangles]:
        """As it is, and with specks filled."""
        yield self.plain
        if not self.is_sheet and not self.missing and patched_share(self._patched) < _SPECK:
            yield self._patched

    def mended(self) -> Iterator[Triangles]:
        """Finer, for faces too narrow to mesh; sewn; and patched."""
        BRepTools.Clean_s(self.shape)
        yield _triangles(self.shape, self.owners, self.deflection / 2, FACET_ANGLE / 2)
        BRepTools.Clean_s(self.shape)
        sewing = BRepBuilderAPI_Sewing(_SEWING_GAP)
        sewing.Add(self.shape)
        sewing.Perform()
        owners = {
            hash(after): self.owners.get(hash(face), -1)
            for face in _faces(self.shape)
            for after in _faces(sewing.ModifiedSubShape(face))
        }
        yield _triangles(sewing.SewedShape(), owners, self.deflection, FACET_ANGLE)
        if not self.is_sheet:
            yield self._patched

    @cached_property
    def _patched(self) -> Triangles:
        return patched(self.plain, self.deflection, self.missing)


def _deflection(shape: OcctShape) -> float:
    BRepBndLib.Add_s(shape, box := Bnd_Box())
    return deflection_for(box.SquareExtent() ** 0.5)


def _unmeshed_areas(shape: OcctShape) -> list[float]:
    areas = []
    for face in _faces(shape):
        if BRep_Tool.Triangulation_s(TopoDS.Face(face), TopLoc_Location()) is None:
            BRepGProp.SurfaceProperties_s(face, own := GProp_GProps())
            areas.append(abs(own.Mass()))
    return areas


def _triangles(
    shape: OcctShape, owners: dict[int, int], deflection: float, angle: float
) -> Triangles:
    """Free-form faces are refined here or, if one is too coarse for that, by OpenCASCADE."""
    wanted = IMeshTools_Parameters()
    wanted.Deflection, wanted.Angle, wanted.ControlSurfaceDeflection = deflection, angle, False
    with suppress(Exception):  # also OpenCASCADE's, where a surface has no tangents
        return _meshed(shape, owners, wanted)
    BRepTools.Clean_s(shape)
    wanted.ControlSurfaceDeflection = wanted.InParallel = True
    return _meshed(shape, owners, wanted)


def _meshed(shape: OcctShape, owners: dict[int, int], wanted: Any) -> Triangles:
    BRepMesh_IncrementalMesh(shape, wanted)
    points, corners, faces, errors, start = [np.empty((0, 3))], [np.empty((0, 3), int)], [], [], 0
    for face in map(TopoDS.Face, _faces(shape)):
        if (facets := BRep_Tool.Triangulation_s(face, location := TopLoc_Location())) is None:
            continue
        surface, is_reversed = (
            BRepAdaptor_Surface(face, False),
            face.Orientation() == TopAbs_REVERSED,
        )
        nodes, uv, own = _arrays(facets)
        if not location.IsIdentity():
            moved = location.Transformation()
            nodes = np.array([gp_Pnt(*node).Transformed(moved).Coord() for node in nodes.tolist()])
        found = Facets(nodes, uv, own, facets.Deflection())
        if found.error > wanted.Deflection and surface.GetType() not in _ELEMENTARY:
            tangents = partial(_tangents, surface)
            if not wanted.ControlSurfaceDeflection:
                found = refined(nodes, uv, own, tangents, wanted.Deflection)
            else:  # its own figure may be millimetres, by which the mesh would be shrunk
                with suppress(Exception):
                    found = measured(found, tangents, wanted.Deflection)
        points.append(found.nodes)
        corners.append(start + (found.corners[:, ::-1] if is_reversed else found.corners))
        faces.append(owners.get(hash(face), -1))
        errors.append(_errors(surface, found.error, is_reversed))
        start += len(found.nodes)
    counts = [len(each) for each in corners[1:]]
    owned, astray = np.array(faces, int).repeat(counts), np.reshape(errors, (-1, 2))
    return welded(Triangles(np.vstack(points), np.vstack(corners), owned, astray.repeat(counts, 0)))


def _tangents(surface: Any, uv: np.ndarray) -> np.ndarray:
    point, along_u, along_v, rows = gp_Pnt(), gp_Vec(), gp_Vec(), []
    for u, v in uv.tolist():
        surface.D1(u, v, point, along_u, along_v)
        rows.append(point.Coord() + along_u.Coord() + along_v.Coord())
    return np.reshape(rows, (-1, 3, 3))


def _arrays(facets: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A face's nodes, their u and v, and its triangles. A call for each would be far slower."""
    BRep_Builder().MakeFace(bare := TopoDS_Face(), facets)
    BinTools.Write_s(bare, stream := io.BytesIO(), True, False, BinTools_FormatVersion_VERSION_3)
    data = stream.getvalue().partition(b"Triangulations 1\n")[2]
    node_count, count, has_uv, _deflection = struct.unpack_from(head := "=ii?d", data)
    nodes = np.frombuffer(data, float, 3 * node_count, start := struct.calcsize(head))
    uv = np.frombuffer(data, float, 2 * has_uv * node_count, start + nodes.nbytes)
    corners = np.frombuffer(data, np.int32, 3 * count, start + nodes.nbytes + uv.nbytes)
    return nodes.reshape(-1, 3), uv.reshape(-1, 2), corners.reshape(-1, 3) - 1


def _errors(surface: Any, error: float, is_reversed: bool) -> tuple[float, float]:
    """How far a face's facets may stand out of the material, and how far they may lie within."""
    if (kind := surface.GetType()) == GeomAbs_Plane:
        return 0.0, 0.0
    if kind not in (GeomAbs_Cylinder, GeomAbs_Sphere):
        return error, error
    faces_out = (surface.Cylinder() if kind == GeomAbs_Cylinder else surface.Sphere()).Direct()
    return (0.0, error) if faces_out != is_reversed else (error, 0.0)


def _faces(shape: OcctShape) -> Iterator[OcctShape]:
    explorer = TopExp_Explorer(shape, TopAbs_FACE)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()
