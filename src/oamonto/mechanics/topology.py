"""The graph of links and joints: its rigid groups, its spanning tree, its blocks and its loops.

Links and joints are numbers from zero. An edge is the two links of a joint.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

T = TypeVar("T", bound=Hashable)
Edge: TypeAlias = tuple[int, int]


class Groups(Generic[T]):
    """Things that have been joined, directly or through others."""

    def __init__(self) -> None:
        self._above: dict[T, T] = {}

    def find(self, member: T) -> T:
        """The one member that stands for this member's group."""
        above = self._above
        while (parent := above.get(member, member)) != member:
            above[member] = above.get(parent, parent)
            member = parent
        return member

    def join(self, members: Iterable[T]) -> None:
        tops = [self.find(member) for member in members]
        for top in tops[1:]:
            self._above[top] = tops[0]


def reachable(starts: Iterable[T], following: Callable[[T], Iterable[T]]) -> list[T]:
    """The starts and all that `following` leads to from them, each once, the nearest first."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for each in found:  # grows as more is reached
        for other in following(each):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found


@dataclass(frozen=True)
class Forest:
    """Shortest routes from each link to its reference link."""

    depth: dict[int, int]
    """Every link, each after its parent."""
    parent_joint: dict[int, int]

    @property
    def roots(self) -> list[int]:
        return [link for link, depth in self.depth.items() if depth == 0]


def forest(edges: Sequence[Edge], preferred: Iterable[int]) -> Forest:
    """Each connected set of links hangs from the first of its links in `preferred`."""
    around = _around(edges)
    found = Forest({}, {})
    for root in preferred:
        if root in found.depth:
            continue
        found.depth[root], reached = 0, [root]
        for link in reached:
            for other, joint in around.get(link, ()):
                if other not in found.depth:
                    found.depth[other], found.parent_joint[other] = found.depth[link] + 1, joint
                    reached.append(other)
    return found


def biconnected(edges: Sequence[Edge], roots: Iterable[int]) -> list[tuple[int, list[int]]]:
    """The joints in groups that share no loop, each with its link nearest to the root.

    This is Hopcroft and Tarjan's depth-first search. No edge may join a link to itself.
    """
    around = _around(edges)
    number: dict[int, int] = {}
    low: dict[int, int] = {}
    found, joints = [], list[int]()
    for root in roots:
        number[root] = low[root] = len(number)
        path = [(root, -1, 0, iter(around.get(root, ())))]
        while path:
            link, entered_by, start, neighbours = path[-1]
            for other, joint in neighbours:
                if other not in number:
                    number[other] = low[other] = len(number)
                    path.append((other, joint, len(joints), iter(around[other])))
                    joints.append(joint)
                    break
                if joint != entered_by and number[other] < number[link]:
                    low[link] = min(low[link], number[other])
                    joints.append(joint)
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[link])
                    if low[link] >= number[parent]:
                        found.append((parent, sorted(joints[start:])))
                        del joints[start:]
    return found


def loops(edges: Sequence[Edge], tree: Forest) -> list[list[int]]:
    """Independent loops, each as its joints in order, and each as short as those before allow."""
    in_tree = set(tree.parent_joint.values())
    around: dict[int, list[tuple[int, int]]] = {}

    def admit(joint: int) -> None:
        one, other = edges[joint]
        around.setdefault(one, []).append((other, joint))
        around.setdefault(other, []).append((one, joint))

    for joint in sorted(in_tree):
        admit(joint)
    chords = [n for n, (one, other) in enumerate(edges) if n not in in_tree and one != other]
    found = []
    for chord in sorted(chords, key=lambda joint: sum(map(tree.depth.__getitem__, edges[joint]))):
        found.append([*_route(around, *edges[chord]), chord])
        admit(chord)
    return found


def _route(around: dict[int, list[tuple[int, int]]], start: int, goal: int) -> list[int]:
    """A short route of joints. It is sought from both ends, so that it need not search a hub."""
    routes: list[dict[int, list[int]]] = [{start: []}, {goal: []}]
    fronts = [[start], [goal]]
    while True:
        costs = [sum(len(around[link]) for link in front) for front in fronts]
        side = 0 if costs[0] <= costs[1] else 1
        reached = []
        for link in fronts[side]:
            for other, joint in around[link]:
                if other not in routes[side]:
                    routes[side][other] = [*routes[side][link], joint]
                    reached.append(other)
                    if other in routes[1 - side]:
                        return routes[0][other] + routes[1][other][::-1]
        fronts[side] = reached


def _around(edges: Sequence[Edge]) -> dict[int, list[tuple[int, int]]]:
    around: dict[int, list[tuple[int, int]]] = {}
    for joint, (one, other) in enumerate(edges):
        if one != other:
            around.setdefault(one, []).append((other, joint))
            around.setdefault(other, []).append((one, joint))
    return around
