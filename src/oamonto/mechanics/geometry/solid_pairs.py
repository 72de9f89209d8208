"""Measurements of two solids, kept on disk by what the solids are and how they lie."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, TypeAlias

from oamonto.cache import digest
from oamonto.mechanics.frames import Frame, Matrix
from oamonto.mechanics.geometry import boxes
from oamonto.mechanics.geometry.bodies import PlacedBody, between, frame_key
from oamonto.mechanics.geometry.mesh import Mesh
from oamonto.mechanics.geometry.overlap_zones import ToothBand, Zone, bare_faces, find_zones
from oamonto.mechanics.geometry.solids import Face, Solid
from oamonto.mechanics.kernel import workers
from oamonto.mechanics.kernel.cases import Case, results

if TYPE_CHECKING:
    from oamonto.mechanics.geometry.collisions import Effort, Hit
    from oamonto.mechanics.geometry.travel import Travel

_TRIANGLES_PER_SECOND = 200_000

ToothBands: TypeAlias = Sequence[Sequence[ToothBand]]
Axles: TypeAlias = tuple[Frame, Frame] | None


def zones_between(pairs: Sequence[tuple[Solid, Solid, Frame, ToothBands]]) -> list[list[Zone]]:
    """What `find_zones` gives for each pair."""
    keys, cases = [], {}
    solids = dict.fromkeys(solid for pair in pairs for solid in pair[:2])
    known = {solid: _key(solid) for solid in solids}
    sent = {solid: (bare_faces(solid), solid.mesh) for solid in solids}
    for first, second, at, teeth in pairs:
        bands = (digest(map(_band_key, own)) for own in teeth)
        keys.append(digest([known[first], known[second], frame_key(at), *bands]))
        if keys[-1] not in cases:
            both = [sent[first], sent[second]]
            cases[keys[-1]] = Case((both, at, teeth), _seconds(first.mesh, second.mesh))
    found = dict(results(_zones, cases, "testing pairs of parts for overlaps"))
    _solid.cache_clear()
    return [found[key] for key in keys]


def least_gaps(pairs: Sequence[tuple[Mesh, Mesh, Frame, float]]) -> list[float]:
    """The distance between each two meshes, up to a limit."""
    keys = [digest([a.key, b.key, frame_key(at), repr(limit)]) for a, b, at, limit in pairs]
    cases = {key: Case(pair, _seconds(*pair[:2])) for key, pair in zip(keys, pairs, strict=True)}
    found = dict(results(_gap, cases, "measuring gaps between parts"))
    return [found[key] for key in keys]


def first_hits(
    pairs: "Iterable[tuple[Mesh, Mesh, Travel, Axles]]", effort: "Effort"
) -> "list[Hit | None]":
    """What `first_hit` gives for each pair. One from the cache costs the effort that it took."""
    keys, cases, found = [], dict[str, Case](), {}
    for still, moving, travel, axles in pairs:
        said = still.key, moving.key, travel.key, repr(effort.most)
        keys.append(digest([*said, *map(frame_key, axles or ())]))
        case = Case((still, moving, travel, axles, effort.most), 4 * _seconds(still, moving))
        cases.setdefault(keys[-1], case)
    with closing(results(_hit, cases, "testing pairs of parts for collisions")) as hits:
        for key, (hit, spent) in hits:
            effort.spend(spent)
            found[key] = hit
    return [found[key] for key in keys]


def _gap(first: Mesh, second: Mesh, at: Frame, limit: float) -> float:
    return first.distance(second, at, within=limit)


def _hit(
    still: Mesh, moving: Mesh, travel: "Travel", axles: Axles, most: float
) -> "tuple[Hit | None, float]":
    from oamonto.mechanics.geometry.collisions import Effort, OutOfEffort, first_hit

    hit, effort = None, Effort(most)
    with suppress(OutOfEffort):
        hit = first_hit(still, moving, travel, axles, effort)
    return hit, effort.spent


def _zones(both: list[tuple[tuple[Face, ...], Mesh]], at: Frame, teeth: ToothBands) -> list[Zone]:
    return find_zones(_solid(*both[0]), _solid(*both[1]), at, teeth)


@lru_cache(maxsize=64)
def _solid(faces: tuple[Face, ...], mesh: Mesh) -> Solid:
    """A solid whose mesh is given, since a worker has no exact bodies to make it from.

    It is a copy, so that what manifold3d builds for it is freed when other solids have their turn.
    """
    solid = Solid(faces)
    solid.__dict__["mesh"] = mesh.bare()
    return solid


def _seconds(first: Mesh, second: Mesh) -> float:
    return 0.001 + 2 * min(len(first.triangles), len(second.triangles)) / _TRIANGLES_PER_SECOND


def _band_key(band: ToothBand) -> bytes:
    return frame_key(band.frame) + band.limits.round(6).tobytes() + bytes([band.is_straight])


def exact_volumes(pairs: Sequence[tuple[Solid, Solid, Frame]]) -> list[float | None]:
    """What the exact solids of each pair share, or None where the kernel fails."""
    jobs = [
        [between(a, b, at, "common") for a, b in _near(one, other, at, 0)]
        for one, other, at in pairs
    ]
    workers.wait([job for own in jobs for job in own], "measuring overlaps")
    answers = [[job.answer or {} for job in own] for own in jobs]
    return [
        sum(float(each["volume"]) for each in own) if all("volume" in e for e in own) else None
        for own in answers
    ]


def exact_distance(first: Solid, second: Solid, at: Frame, within: float) -> float | None:
    """The least distance between exact solids that are known to come `within` one."""
    jobs = [between(a, b, at, "distance") for a, b in _near(first, second, at, within)]
    answers = workers.wait(jobs, "measuring a clearance")
    if answers and all("distance" in each for each in answers):
        return min(float(each["distance"]) for each in answers)
    return None


def _near(
    first: Solid, second: Solid, at: Frame, gap: float
) -> Iterator[tuple[PlacedBody, PlacedBody]]:
    ours, theirs = (zip(each.bodies, each.mesh.bodies, strict=True) for each in (first, second))
    for (a, own), (b, other) in product(ours, theirs):
        room: Matrix = boxes.grown(own.box, gap + own.deflection + other.deflection)
        if boxes.common(room, boxes.moved(other.box, at)) is not None:
            yield a, b


def _key(solid: Solid) -> str:
    placed = (
        (each.body.key, frame_key(each.frame) if each.frame else b"") for each in solid.bodies
    )
    return digest([solid.mesh.key, *(part for both in placed for part in both)])
