"""Where the boxes of a diagram go. Sizes and places are in pixels."""

from collections.abc import Sequence

import numpy as np

from oamonto.mechanics.frames import Matrix
from oamonto.mechanics.precision import NOISE
from oamonto.mechanics.topology import Edge, reachable

_EDGE_LENGTH = np.array([190.0, 120.0])
_MARGIN = np.array([26.0, 26.0])


def groups(count: int, edges: Sequence[Edge]) -> list[list[int]]:
    """The connected sets of nodes, the largest first."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    found, seen = [], set[int]()
    for start in range(count):
        if start not in seen:
            found.append(reachable([start], neighbours.__getitem__))
            seen.update(found[-1])
    return sorted(found, key=len, reverse=True)


def spread(sizes: Matrix, edges: Sequence[Edge]) -> Matrix:
    """Centres whose distances follow those along the edges, with no two boxes overlapping.

    The method is stress majorisation, started from classical scaling. It takes cubic time.
    """
    count = len(sizes)
    if count == 1:
        return np.zeros((1, 2))
    steps = np.full((count, count), np.inf)
    for a, b in edges:
        steps[a, b] = steps[b, a] = 1
    np.fill_diagonal(steps, 0)
    for via in range(count):
        steps = np.minimum(steps, steps[:, [via]] + steps[[via], :])
    steps[np.isinf(steps)] = steps[np.isfinite(steps)].max() + 1
    centring = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-0.5 * centring @ steps**2 @ centring)
    places = vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
    # Nodes with the same neighbours start on one spot, from which nothing would part them.
    places += np.random.default_rng(0).normal(0, 0.05, places.shape)
    weights = (1 - np.eye(count)) / (steps + np.eye(count)) ** 2
    solve = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    for _ in range(200):
        apart = np.linalg.norm(places[:, None] - places, axis=2) + NOISE
        pulls = weights * steps / apart
        places = solve @ (np.diag(pulls.sum(axis=1)) - pulls) @ places
    crowding = max(1.0, (count / 20) ** 0.25)
    return _parted(places * _EDGE_LENGTH * crowding, sizes)


def _parted(places: Matrix, sizes: Matrix) -> Matrix:
    """Push overlapping boxes apart, each pair along the axis on which that is shorter."""
    needed = (sizes[:, None] + sizes) / 2 + _MARGIN
    for attempt in range(2000):
        offsets = places[:, None] - places
        depths = needed - np.abs(offsets)
        overlap = (depths > 0).all(axis=2) & ~np.eye(len(places), dtype=bool)
        if not overlap.any():
            break
        shorter = depths.argmin(axis=2)[..., None] == np.arange(2)
        pushes = np.sign(offsets) * (depths / 2 + 0.5) * shorter * overlap[..., None]
        places = (places + pushes.sum(axis=1) / 2) * (1.03 if attempt % 25 == 24 else 1)
    return places


def ranks(count: int, edges: Sequence[Edge]) -> list[int]:
    """For each node, a rank above that of all that lead to it. A loop is cut at its first node."""
    sources: list[set[int]] = [set() for _ in range(count)]
    for a, b in edges:
        sources[b] |= {a} - {b}
    found: dict[int, int] = {}
    while waiting := [node for node in range(count) if node not in found]:
        ready = [node for node in waiting if sources[node] <= found.keys()]
        reached = [node for node in waiting if sources[node] & found.keys()]
        for node in ready or (reached or waiting)[:1]:
            found[node] = max((found[s] + 1 for s in sources[node] if s in found), default=0)
    return [found[node] for node in range(count)]


def layered(sizes: Matrix, edges: Sequence[Edge], most_width: float) -> Matrix:
    """Centres rank by rank: from left to right if that fits `most_width`, or else downwards."""
    rank = np.array(ranks(len(sizes), edges))
    layers = [np.flatnonzero(rank == number) for number in range(rank.max() + 1)]
    along = 0 if sum(sizes[layer, 0].max() + 96 for layer in layers) - 96 <= most_width else 1
    across, gap = 1 - along, (96, 58)[along]
    places, start = np.zeros_like(sizes), 0.0
    for layer in layers:
        pulled = [np.mean([places[a, across] for a, b in edges if b == n] or [0]) for n in layer]
        ordered = layer[np.argsort(pulled, kind="stable")]
        room = sizes[ordered, across] + (28, 70)[along]
        places[ordered, across] = np.cumsum(room) - room / 2 - room.sum() / 2
        places[ordered, along] = start + sizes[layer, along].max() / 2
        start += sizes[layer, along].max() + gap
    return places
