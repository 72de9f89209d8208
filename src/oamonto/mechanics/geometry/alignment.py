"""Registration: the rigid placements that bring a part's features to where they are wanted.

Every placement is made of right-handed frames, so none is a mirror image. The search only
proposes: whoever uses a placement measures it. Lengths are in mm, angles in rad.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from oamonto.mechanics.frames import Frame, Matrix, Vector, cross, rotation_about
from oamonto.mechanics.kinematics.thresholds import NEAR as NEAR
from oamonto.mechanics.kinematics.thresholds import NEARLY_PARALLEL
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.screw_theory import dot_rows

PARALLEL = NEARLY_PARALLEL
ALIKE = 0.02
"""Penalties that differ by no more than this are those of equally good matches."""
MAX_TRIALS = 20_000

_FLIP = Frame(np.diag([1.0, -1.0, -1.0]), np.zeros(3))
_WITNESSES = 16
_BRANCHES = 6
_LEANING = 10 * PARALLEL
_UPRIGHT, _ALONG, _ACROSS = 0.99, 0.999, 0.05
"""Cosines that choose which placements are tried. Each trial is then judged by `misses`."""
_WORSE_BY = 0.9
_BINDING = 100


class Locus(Enum):
    """What of a frame is fixed."""

    POINT = auto()
    """The origin."""
    AXIS = auto()
    """The line of z."""
    STATION = auto()
    """The line of z, and the origin on it."""
    PLANE = auto()
    """The plane of x and y."""
    DIRECTION = auto()
    """The direction of z."""


@dataclass(frozen=True)
class Site:
    """Where a feature is, or is wanted."""

    locus: Locus
    frame: Frame
    length: float | None = None
    """How far it runs from the origin along z."""
    sensed: bool = False
    """Whether z differs from -z, as it does for a face or a cone."""
    keyed: bool = False
    """Whether the line of x matters, as it does for a slot."""


class Sites:
    """Many sites as arrays, to hold one against all of them at once."""

    def __init__(self, origins: Matrix, x: Matrix, z: Matrix, lengths: Vector) -> None:
        self.origins, self.x, self.z, self.lengths = origins, x, z, lengths

    @classmethod
    def of(cls, sites: Sequence[Site]) -> "Sites":
        def rows(vectors: Iterable[Vector]) -> Matrix:
            return np.array(list(vectors), dtype=float).reshape(-1, 3)

        frames = [site.frame for site in sites]
        lengths = np.array([site.length or 0.0 for site in sites])
        origins = rows(frame.origin for frame in frames)
        return cls(origins, rows(f.x for f in frames), rows(f.z for f in frames), lengths)

    def moved(self, by: Frame) -> "Sites":
        return Sites(
            by.point(self.origins), by.direction(self.x), by.direction(self.z), self.lengths
        )

    def only(self, rows: NDArray[np.intp]) -> "Sites":
        return Sites(self.origins[rows], self.x[rows], self.z[rows], self.lengths[rows])

    def tilts(self, wanted: Site) -> Vector:
        """The angle by which each is turned from the wanted direction."""
        if wanted.locus is Locus.POINT:
            return np.zeros(len(self.z))
        along = self.z @ wanted.frame.z
        cosines = along if wanted.sensed else np.abs(along)
        if wanted.keyed:
            cosines = np.minimum(cosines, np.abs(self.x @ wanted.frame.x))
        return np.asarray(np.arccos(np.clip(cosines, -1, 1)))

    def offsets(self, wanted: Site) -> Vector:
        """The distance of each from the wanted point, plane or axis, at the worse end."""
        frame = wanted.frame
        apart = frame.origin - self.origins
        if wanted.locus is Locus.DIRECTION:
            return np.zeros(len(apart))
        if wanted.locus is Locus.PLANE:
            return np.asarray(np.abs(dot_rows(apart, self.z)))
        if wanted.locus is not Locus.AXIS:
            return _norms(apart)
        ends = (apart, apart + (wanted.length or 0.0) * frame.z)
        first, last = (_norms(end - dot_rows(end, self.z)[:, None] * self.z) for end in ends)
        return np.asarray(np.maximum(first, last))

    def spans(self, wanted: Site) -> tuple[Vector, Vector]:
        """Where each begins and ends, measured from the wanted origin along its z."""
        start = (self.origins - wanted.frame.origin) @ wanted.frame.z
        end = start + self.lengths * (self.z @ wanted.frame.z)
        return np.minimum(start, end), np.maximum(start, end)

    def misses(self, wanted: Site) -> Vector:
        """How badly each misses the wanted site: 0 for a hit, and nearly 1 for a wide miss."""
        gap = np.maximum(self.offsets(wanted) - NEAR, 0)
        gap += 20 * np.maximum(self.tilts(wanted) - PARALLEL, 0)
        if wanted.locus is Locus.AXIS and wanted.length:
            start, end = self.spans(wanted)
            short = np.maximum(start - NEAR, 0) + np.maximum(wanted.length - end - NEAR, 0)
            gap += np.where(self.lengths > 0, short, 0)
        return np.asarray(np.where(gap > 0, (gap + 1) / (gap + 2), 0))


def placements(
    wanted: Sequence[Site], offered: Sequence[Site], penalties: Matrix, guides: Sequence[Frame] = ()
) -> Iterator[Frame]:
    """Placements of the offered sites' frame in the wanted sites' frame, the most promising first.

    `penalties[i, j]` is 0 where offered site j is what wanted site i asks for, up to 1 where it is
    a poor match, and infinite where it is another kind of thing. Where the sites leave a part free
    to turn, its own axes are laid along those of each of `guides`.
    """
    search = _Search(wanted, offered, penalties, guides)
    misfits: list[tuple[float, Frame]] = []
    seen: set[bytes] = set()
    least = math.inf
    for placement in islice(search.trials(), MAX_TRIALS):
        key = (np.round(placement.matrix[:3] * 500) + 0.0).tobytes()
        if key not in seen:
            seen.add(key)
            cost = search.cost(placement, least + _WORSE_BY)
            least = min(least, cost)
            if cost < NOISE:
                yield placement
            elif cost < math.inf:
                misfits.append((cost, placement))
    misfits.sort(key=lambda pair: pair[0])
    yield from (placement for cost, placement in misfits if cost <= least + _WORSE_BY)


class _Search:
    """Lays one offered site on one wanted site, then lets the others vote on what is left free."""

    def __init__(
        self,
        wanted: Sequence[Site],
        offered: Sequence[Site],
        penalties: Matrix,
        guides: Sequence[Frame],
    ) -> None:
        self._wanted, self._offered, self._penalties = wanted, offered, penalties
        self._guides = guides
        self._rows = [np.flatnonzero(np.isfinite(row)) for row in penalties]
        everything = Sites.of(offered)
        self._matches = [everything.only(rows) for rows in self._rows]
        distinct = {
            (site.locus, site.length, site.frame.matrix.round(6).tobytes(), rows.tobytes()): i
            for i, (site, rows) in enumerate(zip(wanted, self._rows, strict=True))
            if len(rows)
        }
        self._witnesses = _spread(list(distinct.values()), wanted)

    def cost(self, placement: Frame, most: float) -> float:
        """What a placement misses that another might not, or infinity if that is over `most`."""
        total = 0.0
        for i in self._witnesses:
            misses = self._matches[i].moved(placement).misses(self._wanted[i])
            penalties = self._penalties[i, self._rows[i]] / 2
            total += float(np.min(misses + penalties) - penalties.min())
            if total > most:
                return math.inf
        return total

    def trials(self) -> Iterator[Frame]:
        for i in self._leaders():
            site, rows = self._wanted[i], self._rows[i]
            rows = rows[np.argsort(self._penalties[i, rows], kind="stable")]
            best = int((self._penalties[i, rows] <= self._penalties[i].min() + ALIKE).sum())
            agreement = {j: self._agreement(site, j) for j in rows[: best + 1].tolist()}
            most = max(agreement.values())
            for j in (j for j, count in agreement.items() if count == most):
                for target, source in self._starts(i, j):
                    for angle in self._turns(target, source, site):
                        turned = Frame(rotation_about((0, 0, 1), angle), np.zeros(3))
                        yield from self._slid(target @ turned @ source.inverse(), target, site)

    def _agreement(self, leader: Site, j: int) -> int:
        """How many axes beside a wanted axis have one as far from an offered axis.

        That holds however the part is turned, and rules out most holes of a large pattern.
        """
        own, count = self._offered[j].frame.inverse(), 0
        for i in self._witnesses if leader.locus is Locus.AXIS else ():
            site = self._wanted[i]
            if site.locus is Locus.AXIS and abs(site.frame.z @ leader.frame.z) > math.cos(PARALLEL):
                radius = math.hypot(*leader.frame.inverse().point(site.frame.origin)[:2])
                radii = _norms(own.point(self._matches[i].origins)[:, :2])
                count += bool(np.abs(radii - radius).min() <= 3 * NEAR)
        return count

    def _leaders(self) -> list[int]:
        """The sites to start from: more than one, since the first may be the one that is wrong."""
        order = [Locus.AXIS, Locus.STATION, Locus.PLANE, Locus.POINT, Locus.DIRECTION]

        def rank(i: int) -> tuple[int, float, int]:
            row = self._penalties[i]
            return order.index(self._wanted[i].locus), row.min(), int((row == row.min()).sum())

        return sorted(self._witnesses, key=rank)[:3]

    def _starts(self, i: int, j: int) -> Iterator[tuple[Frame, Frame]]:
        """Pairs of frames that must come to share an origin and a z, but for sliding."""
        site, own = self._wanted[i], self._offered[j].frame
        if site.locus is not Locus.POINT:
            yield site.frame, own
            if not site.sensed:
                yield site.frame, own @ _FLIP
            return
        # A point has no direction, so it borrows the line to another point.
        here = site.frame.origin
        for k in (k for k in self._witnesses if self._wanted[k].locus is Locus.POINT):
            line = self._wanted[k].frame.origin - here
            for other in self._matches[k].origins - own.origin:
                if min(np.linalg.norm(line), np.linalg.norm(other)) > NEAR:
                    yield Frame.from_axes(here, line), Frame.from_axes(own.origin, other)
        for guide in (site.frame, *self._guides):
            yield Frame(guide.rotation, here), Frame(np.eye(3), own.origin)
        yield site.frame, own

    def _turns(self, target: Frame, source: Frame, leader: Site) -> list[float]:
        """Angles about the shared z that bring some other site into line."""
        votes = _Votes(PARALLEL)
        into_target, into_source = target.inverse(), source.inverse()
        for i in self._witnesses:
            site, own = self._wanted[i], self._matches[i].moved(into_source)
            angles = np.mod(_turns_for(site, into_target @ site.frame, own) + 1, math.tau) - 1
            votes.add(angles, binding=_stops_turning(site, leader))
        turns = votes.best(4 * _BRANCHES) or [0.0]
        if not any(_stops_turning(self._wanted[i], leader) for i in self._witnesses):
            own_axis = _most_square(into_source.rotation)
            for guide in self._guides:
                axis = _most_square(into_target.rotation @ guide.rotation)
                start = float(_azimuths(axis[None])[0] - _azimuths(own_axis[None])[0])
                turns += [start + quarter * math.pi / 2 for quarter in range(4)]
        return turns

    def _slid(self, placement: Frame, target: Frame, leader: Site) -> list[Frame]:
        """The placement, moved in each way that the leader allows and another site asks for."""
        across = (cross(target.z, self._wanted[i].frame.z) for i in self._witnesses)
        edge = next((line for line in across if np.linalg.norm(line) > 0.1), target.x)
        plane = Frame.from_axes(z=target.z, x=edge)
        free = {
            Locus.AXIS: [target.z],
            Locus.PLANE: [plane.y, plane.x],
            Locus.DIRECTION: [target.z, plane.y, plane.x],
        }
        found = [placement]
        for direction in free.get(leader.locus, []):
            found = [
                Frame(each.rotation, each.origin + shift * direction)
                for each in found
                for shift in self._shifts(each, direction)
            ]
        return found

    def _shifts(self, placement: Frame, direction: Vector) -> list[float]:
        votes = _Votes(NEAR)
        for i in self._witnesses:
            site, own = self._wanted[i], self._matches[i].moved(placement)
            votes.add(_shifts_for(site, own, direction), binding=_stops_sliding(site, direction))
        return votes.best(_BRANCHES) or [0.0]


class _Votes:
    """Counts values that agree to within a step. Each voter counts once for a value.

    A binding vote is for a value without which the voter is not met. The others are for what may
    help, such as ends that are flush.
    """

    def __init__(self, step: float) -> None:
        self._step = step
        self._counts: Counter[int] = Counter()
        self._values: dict[int, float] = {}

    def add(self, values: Vector, *, binding: bool) -> None:
        named = {round(value / self._step): value for value in values.tolist()}
        self._counts.update(dict.fromkeys(named, _BINDING if binding else 1))
        self._values = named | self._values

    def best(self, count: int) -> list[float]:
        """Those that come near the winner, and at least two."""
        ranked = self._counts.most_common(count)
        least = ranked[0][1] * 0.6 if ranked and ranked[0][1] >= _BINDING else 0
        return [
            self._values[key] for n, (key, votes) in enumerate(ranked) if n < 2 or votes >= least
        ]


def _turns_for(site: Site, frame: Frame, own: Sites) -> Vector:
    """Turns about z that bring one of `own` towards a site, which lies at `frame`."""
    angles: list[Vector] = [np.zeros(0)]
    signs = (1.0,) if site.sensed else (1.0, -1.0)
    if site.locus is not Locus.POINT and math.hypot(*frame.z[:2]) > _LEANING:
        for sign in signs:
            alike = np.abs(sign * own.z[:, 2] - frame.z[2]) < _LEANING
            angles.append(_azimuths(frame.z[None]) - _azimuths(sign * own.z[alike]))
        return np.concatenate(angles)
    upright = (
        np.ones(len(own.z), bool) if site.locus is Locus.POINT else np.abs(own.z[:, 2]) > _UPRIGHT
    )
    radius, radii = math.hypot(*frame.origin[:2]), _norms(own.origins[:, :2])
    if radius > NEAR and (usable := upright & (radii > NEAR)).any():
        errors = np.abs(radii - radius)
        nearest = usable & (errors <= errors[usable].min() + 2 * NEAR)
        angles.append(_azimuths(frame.origin[None]) - _azimuths(own.origins[nearest]))
    if site.keyed or site.locus is Locus.PLANE:
        start = _azimuths(frame.x[None]) - _azimuths(own.x[upright])
        angles += [start, start + math.pi]
    return np.concatenate(angles)


def _stops_turning(site: Site, leader: Site) -> bool:
    frame = leader.frame.inverse() @ site.frame
    leans = site.locus is not Locus.POINT and math.hypot(*frame.z[:2]) > _LEANING
    located = site.locus not in (Locus.PLANE, Locus.DIRECTION)
    return leans or site.keyed or (located and math.hypot(*frame.origin[:2]) > NEAR)


def _stops_sliding(site: Site, direction: Vector) -> bool:
    along = abs(float(site.frame.z @ direction))
    if site.locus in (Locus.PLANE, Locus.AXIS):
        return along > _ACROSS if site.locus is Locus.PLANE else along < _ALONG
    return site.locus is not Locus.DIRECTION


def _shifts_for(site: Site, own: Sites, direction: Vector) -> Vector:
    """Moves along a direction that bring one of `own` onto a site, or flush with it."""
    own = own.only(np.flatnonzero(own.tilts(site) < _LEANING))
    apart, along = site.frame.origin - own.origins, float(site.frame.z @ direction)
    if site.locus is Locus.PLANE and abs(along) > _ACROSS:
        return np.asarray(apart @ site.frame.z / along)
    if site.locus is not Locus.AXIS:
        return np.asarray(apart @ direction)
    if abs(along) < _ALONG:
        square = direction - along * site.frame.z
        return np.asarray(apart @ square / (square @ square))
    offsets = own.offsets(site)
    own = own.only(np.flatnonzero(offsets <= offsets.min(initial=np.inf) + 2 * NEAR))
    start, end = own.spans(site)
    return np.concatenate([-start, (site.length or 0.0) - end]) / along


def _spread(indices: list[int], sites: Sequence[Site]) -> list[int]:
    """A few sites that differ as much as possible, since they stand in for all in the search."""
    if len(indices) <= _WITNESSES:
        return indices
    rows = Sites.of([sites[i] for i in indices])
    reach = float(np.ptp(rows.origins, axis=0).max()) or 1.0
    kinds = np.array([[sites[i].locus.value] for i in indices])
    points = np.hstack([rows.origins / reach, np.abs(rows.z), kinds])
    chosen, nearest = [0], _norms(points - points[0])
    while len(chosen) < _WITNESSES:
        chosen.append(int(nearest.argmax()))
        nearest = np.minimum(nearest, _norms(points - points[chosen[-1]]))
    return [indices[k] for k in dict.fromkeys(chosen)]


def _most_square(rotation: Matrix) -> Vector:
    """The column that lies most nearly square to z."""
    return rotation[:, int(np.abs(rotation[2]).argmin())]


def _azimuths(rows: Matrix) -> Vector:
    return np.asarray(np.arctan2(rows[:, 1], rows[:, 0]))


def _norms(rows: Matrix) -> Vector:
    return np.asarray(np.sqrt(dot_rows(rows, rows)))
