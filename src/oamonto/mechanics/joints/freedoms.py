"""The motions that some joints leave a set of bodies, to which trial constraints can be put."""

from collections.abc import Sequence

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.joints.thresholds import STILL
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import cross_rows, reciprocal, span
from oamonto.mechanics.topology import Edge, forest

_LEAST_NORM = 1e-300
"""Only a row of zeros is shorter."""


class Freedoms:
    """Each body's twists (ω, v / size) at one point, as six rows with a column for each motion."""

    def __init__(self, joints: Sequence[tuple[Edge, Matrix]], points: Matrix) -> None:
        """Each joint has its two bodies, and its wrenches (moment about the origin, force)."""
        self._centre = points.mean(axis=0) if len(points) else np.zeros(3)
        self._size = max(float(np.abs(points - self._centre).max(initial=0)), 1.0)
        self._edges = [edge for edge, _ in joints]
        tree = forest(self._edges, sorted({body for edge in self._edges for body in edge}))
        free = {j: reciprocal(self.rows(joints[j][1]), NOISE) for j in tree.parent_joint.values()}
        self._twists = np.zeros((len(tree.depth), 6, sum(map(len, free.values()))))
        self._index = {body: number for number, body in enumerate(tree.depth)}
        self._roots, column = {body: body for body in tree.depth}, 0
        for body in (body for body in tree.depth if body in tree.parent_joint):
            joint = tree.parent_joint[body]
            parent = sum(self._edges[joint]) - body
            self._roots[body] = self._roots[parent]
            self._twists[self._index[body]] = self._twists[self._index[parent]]
            self._twists[self._index[body], :, column : column + len(free[joint])] = free[joint].T
            column += len(free[joint])
        closing = [
            self.rows(w) @ self.relative(e) for j, (e, w) in enumerate(joints) if j not in free
        ]
        if closing:
            self._keep(reciprocal(np.vstack(closing), STILL))

    def connects(self, edge: Edge) -> bool:
        return self._roots.get(edge[0], edge[0]) == self._roots.get(edge[1], edge[1])

    def rows(self, wrenches: Matrix) -> Matrix:
        """Orthonormal rows that do with these twists the work that the wrenches do."""
        forces = wrenches[:, 3:]
        rows = np.hstack(
            [wrenches[:, :3] - cross_rows(self._centre[None], forces), forces * self._size]
        )
        lengths = np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), _LEAST_NORM)
        return span(rows / lengths, 0.1 * STILL) if len(rows) else rows

    def relative(self, edge: Edge) -> Matrix:
        return np.asarray(self._twists[self._index[edge[1]]] - self._twists[self._index[edge[0]]])

    def between(self, edge: Edge, within: Matrix | None = None) -> Matrix:
        """Rows that span the second body's twists against the first, in all or some motions."""
        relative = self.relative(edge) if within is None else self.relative(edge) @ within.T
        return span(relative.T, STILL) if relative.size else np.zeros((0, 6))

    def allowing(self, edge: Edge, wrenches: Matrix) -> Matrix:
        """The motions that a further joint would leave, as mixes of the present ones."""
        work = self.rows(wrenches) @ self.relative(edge)
        return reciprocal(work, STILL) if work.size else np.eye(self.count)

    def work(self, edge: Edge, wrenches: Matrix) -> float:
        """How much the present motions work against some wrenches."""
        return float(np.linalg.norm(self.rows(wrenches) @ self.relative(edge)))

    def add(self, edge: Edge, wrenches: Matrix) -> None:
        self._keep(self.allowing(edge, wrenches))

    def turns(self, within: Matrix | None = None) -> int:
        """How many independent motions turn any joint."""
        spins = np.vstack([self.relative(edge)[:3] for edge in self._edges])
        spins = spins if within is None else spins @ within.T
        return len(span(spins, STILL)) if spins.size else 0

    def locks(self, within: Matrix) -> bool:
        """Whether keeping to some motions would stop a joint that can move."""
        return any(
            np.abs(relative).max(initial=0) > STILL > np.abs(relative @ within.T).max(initial=0)
            for relative in map(self.relative, self._edges)
        )

    def velocities(self, twist: Vector, points: Matrix) -> Matrix:
        """Those of some points, in sizes, under one twist."""
        return np.asarray(
            twist[3:] + cross_rows(twist[None, :3], (points - self._centre) / self._size)
        )

    @property
    def count(self) -> int:
        return int(self._twists.shape[2])

    def _keep(self, motions: Matrix) -> None:
        self._twists = self._twists @ motions.T


def pushes(points: Matrix, direction: Vector) -> Matrix:
    """The wrenches of unit forces along one direction, at some points."""
    forces = np.tile(direction, (len(points), 1))
    return np.hstack([cross_rows(points, forces), forces])


def couples(*axes: Vector) -> Matrix:
    return np.hstack([axes, np.zeros((len(axes), 3))])
