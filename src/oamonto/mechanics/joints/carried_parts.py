"""Screws, washers, pins and plain shafts: each goes with the neighbour that holds it best.

Left by itself, such a part could spin or shift while nothing else moves, which is no motion. Rules
say which bodies ride, and rate their seats.
"""

from collections import defaultdict
from collections.abc import Iterable

from oamonto.mechanics.joints import measures
from oamonto.mechanics.joints.assembly import Assembly
from oamonto.mechanics.joints.verdicts import FIXING, first


def carry_fasteners(assembly: Assembly) -> None:
    """A screw goes with the part that it is screwed into, and a key or a ball with its seat."""
    roles = _roles(assembly, filter(assembly.bodies.is_minor, assembly.bodies.members))
    _carry(assembly, [body for body in roles if "fastener" in roles[body]])


def carry_others(assembly: Assembly) -> None:
    """The first kind of rider that has any seat.

    Of pins and shafts the smallest go first. Of bushes the best seated do, since two rings of one
    bearing cannot go with the same neighbour.
    """
    bodies, before = assembly.bodies, assembly.bodies.merges
    roles = _roles(assembly, bodies.members)
    for kind in ("bush", "pin", "shaft", "sleeve"):
        riders = [body for body in roles if kind in roles[body]]
        _carry(assembly, sorted(riders, key=bodies.bulk), by_seat=kind == "bush")
        if bodies.merges > before:
            return


def _roles(assembly: Assembly, bodies: Iterable[int]) -> dict[int, frozenset[str]]:
    bodies = list(filter(assembly.around, bodies))
    return dict(zip(bodies, assembly.rules.roles(list(map(assembly.body, bodies))), strict=True))


def _carry(assembly: Assembly, riders: list[int], *, by_seat: bool = False) -> None:
    bodies, rules = assembly.bodies, assembly.rules
    seats = [(b, m) for b in riders for m in assembly.around(b) if m.lines or bodies.is_minor(b)]
    sets = [measures.rider_seat(assembly, *seat) for seat in seats]
    offers = defaultdict(list)
    for (body, meeting), rating, found in zip(
        seats, rules.ratings(sets), rules.verdicts(sets), strict=True
    ):
        bulk = bodies.bulk(meeting.other(body)) * (1 if rating.prefers_smaller else -1)
        order = rating.grade, -rating.merit, 0 if meeting.lines else -meeting.area, bulk
        offers[body].append((order, meeting, first(found)))
    moved = set[int]()
    for own in offers.values():
        own.sort(key=lambda offer: offer[0])
    for body in sorted(offers, key=lambda body: offers[body][0][0]) if by_seat else offers:
        for _, meeting, verdict in offers[body]:
            by = meeting.lines[0].contacts if meeting.lines else meeting.contacts
            is_due = verdict.effect in FIXING and body not in moved
            if is_due and bodies.merge(*meeting.bodies, verdict, by):
                moved.update(meeting.bodies)
