"""What the reader of joints decided, kept in the cache under all that it went by.

An edit that changes none of that needs neither the reader nor its modules.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from oamonto.cache import digest
from oamonto.graph.shipped import shipped_digest
from oamonto.mechanics.frames import Frame
from oamonto.mechanics.joints.bodies import Contact, Given, Part
from oamonto.mechanics.joints.verdicts import Effect, Measured
from oamonto.mechanics.kernel import archive
from oamonto.mechanics.kernel.cases import code_key, recalled
from oamonto.mechanics.kernel.packing import pack
from oamonto.mechanics.topology import Edge
from oamonto.solvers.kinematics.contact_rules import ContactRules

_Asked: TypeAlias = dict[tuple[int, str], Any]
"""What contacts gave only on demand, by their number and the name of their attribute."""


@dataclass(frozen=True, eq=False)
class Decision:
    """What is written of a `Reading`."""

    effect: Effect
    grounds: Measured | None
    by: list[int]
    """The numbers of the contacts that it acts through."""
    frame: Frame | None
    free: str
    contact: Contact | None
    """The first of those contacts, if it has a frame."""


@dataclass(frozen=True, eq=False)
class Decisions:
    """What is written of `Joints`."""

    by_connection: dict[int, Decision]
    ties: list[Edge]
    couplings: list[tuple[int, int, float]]
    """The connections that follow and that lead, and the multiplier."""


def decisions(
    parts: Sequence[Part], contacts: Sequence[Contact], given: Given, rules: ContactRules
) -> Decisions:
    """Each contact's number is its place. Where rules may read any fact, nothing is kept."""
    if rules.read_the_product:
        return _decided(parts, contacts, given, rules)
    inputs = pack((list(parts), [_bare(each) for each in contacts], given)).values()
    key = digest([code_key(decisions), shipped_digest(), *(each.tobytes() for each in inputs)])
    for kept, before in recalled(key):
        now = {(number, name): getattr(contacts[number], name)() for number, name in before}
        if isinstance(kept, Decisions) and _as_lists(now) == before:
            return kept
    asked: _Asked = {}
    found = _decided(parts, [_watched(each, asked) for each in contacts], given, rules)
    archive.keep(key, pack((found, _as_lists(asked))))
    archive.trim_now_and_then()
    return found


def _decided(
    parts: Sequence[Part], contacts: Sequence[Contact], given: Given, rules: ContactRules
) -> Decisions:
    from oamonto.mechanics.joints.reading import read_joints

    joints = read_joints(parts, contacts, given, rules)
    by_connection = {
        number: Decision(
            each.effect,
            each.verdict.grounds,
            [contact.number for contact in each.by],
            each.frame,
            each.free,
            _bare(each.by[0]) if each.frame else None,
        )
        for number, each in sorted(joints.readings.items())
    }
    couplings = [(each.follower, each.leader, each.multiplier) for each in joints.couplings]
    return Decisions(by_connection, joints.ties, couplings)


def _bare(contact: Contact) -> Contact:
    """Without its functions, which cannot be packed."""
    return replace(contact, outlines=None, eye=None)


def _watched(contact: Contact, asked: _Asked) -> Contact:
    """A contact that notes what it is asked for. To put all of that in the key would cost more."""

    def answer(name: str) -> Any:
        asked[contact.number, name] = given = getattr(contact, name)()
        return given

    outlines, eye = (getattr(contact, n) and partial(answer, n) for n in ("outlines", "eye"))
    return replace(contact, outlines=outlines, eye=eye)


def _as_lists(asked: _Asked) -> _Asked:
    return {
        key: [each.tolist() for each in given] if isinstance(given, tuple) else given
        for key, given in asked.items()
    }
