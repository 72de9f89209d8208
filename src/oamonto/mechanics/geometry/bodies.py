"""The exact bodies of a design, which are meshed and intersected when that is asked for."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from oamonto.cache import digest, source_stamp
from oamonto.mechanics.feature_shapes import Shape
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.kernel import archive, workers
from oamonto.mechanics.kernel.archive import Arrays, as_array, as_text
from oamonto.mechanics.kernel.cases import first_try

if TYPE_CHECKING:
    from oamonto.mechanics.geometry.solids import Face

MAX_EXACT_SECONDS = 15
"""For an operation on two exact bodies. It only refines what their meshes give."""

_WORTH_A_WORKER = 150_000
"""The weight of bodies that are meshed in about half a second."""


class ExactBody:
    """One body as its file defines it, and as it was read."""

    def __init__(
        self,
        excerpt: Callable[[], tuple[bytes, list[int]]],
        faces: Sequence["Face"],
        frame: Frame | None = None,
    ) -> None:
        """`excerpt` gives a STEP file of the body alone, and the numbers of its faces there.
        `faces` are those that were read from it, and then moved to a `frame`."""
        self.face_count = len(faces)
        self._excerpt, self.faces, self.frame = excerpt, faces, frame
        self._job: workers.Job | None = None

    @cached_property
    def key(self) -> str:
        """The same for the same geometry, whatever the file, the names and the numbering."""
        step, faces = self.step
        return digest([step, np.array(faces).tobytes()])

    @cached_property
    def weight(self) -> float:
        """Grows with the work of meshing it."""
        return sum(map(_meshing_work, self.faces))

    @cached_property
    def mesh(self) -> Mesh:
        mesh_together([PlacedBody(self)])
        answer = workers.wait([self.start_meshing()], "meshing solids")[0]
        if "problem" in answer:
            return Mesh.missing(as_text(answer["problem"]))
        problem = None if answer["closed"] else "its faces do not close into a solid"
        return Mesh(
            answer["vertices"], answer["triangles"], answer["faces"], answer["errors"], problem
        )

    @property
    def is_begun(self) -> bool:
        """Whether its mesh is made, under way or in the cache."""
        self._job = self._job or workers.recalled(self._mesh_key)
        return self._job is not None

    def start_meshing(self, *, here: bool = False) -> workers.Job:
        """From its faces, in a worker or else `here` and now. Failing that, by OpenCASCADE."""
        if self._job is None:
            from oamonto.mechanics.geometry.faceting.shells import mesh_answer

            read = self.faces, self.frame
            if here and (answer := mesh_answer(*read)):
                archive.keep(self._mesh_key, answer)
                self._job = workers.Job(self._mesh_key, {}, answer=answer)
            else:
                step, faces = self.step
                request = {} if here else first_try(mesh_answer, *read)
                request |= {
                    "task": as_array("mesh"),
                    "step": as_array(step),
                    "faces": np.array(faces),
                }
                self._job = workers.submit(self._mesh_key, request, self.weight)
        return self._job

    def start_with(self, other: "ExactBody", placement: Frame, task: str) -> workers.Job:
        """Start on `common` or `distance` with a body that lies at a placement in its frame."""
        request: Arrays = {"task": as_array(task), "placement": placement.matrix}
        request["seconds"] = as_array(str(MAX_EXACT_SECONDS))
        request |= {"first": as_array(self.step[0]), "second": as_array(other.step[0])}
        return workers.submit(digest([task, self.key, other.key, frame_key(placement)]), request)

    @cached_property
    def _mesh_key(self) -> str:
        return digest([self.key, source_stamp()])

    @cached_property
    def step(self) -> tuple[bytes, list[int]]:
        return self._excerpt()


def _meshing_work(face: "Face") -> float:
    """A flat or a cylinder has facets only from edge to edge; others are filled with them."""
    is_ruled = face.surface and face.surface.kind in (Shape.PLANE, Shape.CYLINDER, Shape.CONE)
    return float(sum(len(edge.points) for edge in face.edges) ** (1 if is_ruled else 1.5))


@dataclass(frozen=True, eq=False)
class PlacedBody:
    """A body, and where it lies in its design unless that is the origin."""

    body: ExactBody
    frame: Frame | None = None

    def moved(self, by: Frame) -> "PlacedBody":
        return PlacedBody(self.body, by @ self.frame if self.frame else by)


def mesh_together(bodies: Iterable[PlacedBody], *, wait: bool = True) -> None:
    """Mesh bodies side by side on all cores, the heaviest first. A few start no worker."""
    distinct = dict.fromkeys(each.body for each in bodies)
    left = sorted((body for body in distinct if not body.is_begun), key=lambda b: -b.weight)
    here = bool(left) and not workers.are_running()
    here = here and sum(body.weight for body in left) < _WORTH_A_WORKER
    if wait or not here:
        for body in left:
            body.start_meshing(here=here)
    if wait:
        workers.wait([body.start_meshing() for body in distinct], "meshing solids")


def mesh_of(bodies: Sequence[PlacedBody]) -> Mesh:
    """One mesh of several bodies, whose faces are numbered on from each body to the next."""
    if not bodies:
        return Mesh.missing("it has no bodies from a CAD file")
    mesh_together(bodies)
    meshes = [each.body.mesh.moved(each.frame) if each.frame else each.body.mesh for each in bodies]
    return Mesh.joined(meshes, [each.body.face_count for each in bodies])


def between(first: PlacedBody, second: PlacedBody, at: Frame, task: str) -> workers.Job:
    """Start a task on two bodies, the second's design lying `at` a frame in the first's."""
    at = at @ second.frame if second.frame else at
    return first.body.start_with(
        second.body, first.frame.inverse() @ at if first.frame else at, task
    )


def frame_key(frame: Frame) -> bytes:
    """The same for frames that differ only by the noise of arithmetic."""
    return (frame.rotation.round(9) + 0.0).tobytes() + (frame.origin.round(6) + 0.0).tobytes()
