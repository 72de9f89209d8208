"""The shortest way between two things, and whether there is another."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

S = TypeVar("S", bound=Hashable)
E = TypeVar("E", bound=Hashable)


@dataclass(frozen=True)
class Route(Generic[S, E]):
    """Stops from the start to the goal, and the link after each. Empty if there is no way."""

    stops: list[S]
    links: list[E]
    reached: list[S]
    other: list[S]
    """The stops of a second way between two of `stops`, if there is one."""


def find_route(start: S, goal: S, links: Callable[[S], Iterable[tuple[E, S]]]) -> Route[S, E]:
    """`links` gives those of a stop, each with the stop at its other end."""
    known: dict[S, list[tuple[E, S]]] = {}

    def flood(
        origin: S, ends: set[S], barred: set[E], seen: dict[S, tuple[E, S] | None]
    ) -> list[S]:
        seen[origin] = None
        waiting = [origin]
        for stop in waiting:  # grows as stops are reached
            if stop not in known:
                known[stop] = list(links(stop))
            for link, following in known[stop]:
                if link in barred or following in seen:
                    continue
                seen[following] = link, stop
                if following in ends:
                    way = [following]
                    while before := seen[way[-1]]:
                        way.append(before[1])
                    return way[::-1]
                waiting.append(following)
        return []

    came: dict[S, tuple[E, S] | None] = {}
    stops = flood(start, {goal}, set(), came) if start != goal else [start]
    taken = [step[0] for stop in stops[1:] if (step := came[stop])]
    aside: dict[S, tuple[E, S] | None] = {}
    on_route, barred = set(stops), set(taken)
    others = (flood(stop, on_route, barred, aside) for stop in stops[:-1])
    return Route(stops, taken, list(came), next(filter(None, others), []))
