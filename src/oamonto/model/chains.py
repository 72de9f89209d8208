"""A tolerance stack-up (chain) as the files state it: writing it, and reading it."""

import math
from dataclasses import dataclass
from enum import StrEnum

from oamonto.errors import InputError, Place
from oamonto.graph.facts import Facts
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, natural
from oamonto.graph.vocabulary import OAM
from oamonto.model.builder import Builder

MAX_MEMBERS = 1000
MAX_SAMPLES = 20_000_000
DEFAULT_SAMPLES = 100_000

METHODS = {"worstCase": OAM.WorstCaseMethod, "rss": OAM.RootSumSquareMethod}
ALLOCATIONS = {"scale": OAM.ScalingMethod, "cost": OAM.LeastCostMethod}


class Measure(StrEnum):
    """What the result of a chain is. The value is its word in a product file."""

    GAP = "gap"
    OVERALL = "overall"
    SHIFT = "shift"
    TILT = "tilt"
    TURN = "turn"
    TRAVEL = "travel"

    @property
    def node(self) -> Node:
        return OAM[f"{self.title()}Measure"]


@dataclass(frozen=True)
class Request:
    """What a chain must meet, and what is to be computed for it. None is not stated."""

    limits: tuple[float, float] | None = None
    """Infinite where there is none on that side."""
    by: str | None = None
    cpk: float | None = None
    rejects: float | None = None
    samples: int | None = None
    seed: int | None = None
    allocate: str | None = None

    @property
    def is_statistical(self) -> bool:
        return self.cpk is not None or self.rejects is not None


def write_chain(
    builder: Builder,
    label: str,
    assembly: Node | None,
    place: Place | None,
    name: str | None = None,
) -> Node:
    chain = builder.named("chain", OAM.ToleranceChain, label, place, assembly, name)
    builder.add(chain, OAM.chainOf, assembly)
    return chain


def write_member(
    builder: Builder, chain: Node, index: int, factor: float, place: Place | None
) -> Node:
    """A member that does not yet say which size it stands for."""
    member = builder.detail(chain, OAM.hasChainMember, OAM.ChainMember, f"member{index}", place)
    builder.add(member, OAM.memberIndex, index)
    builder.add(member, OAM.memberFactor, None if factor == 1 else factor)
    return member


def write_request(
    statements: Statements, chain: Node, request: Request, place: Place | None = None
) -> None:
    """State what the request does, in place of what was said of those things before."""
    _refuse_unusable(statements, chain, request, place)
    stale = [OAM.chainMinimum, OAM.chainMaximum] if request.limits else []
    if request.by or request.is_statistical:
        stale += [OAM.judgedBy, OAM.requiredCpk, OAM.allowedRejects]
    low, high = request.limits or (-math.inf, math.inf)
    values = {
        OAM.chainMinimum: low if math.isfinite(low) else None,
        OAM.chainMaximum: high if math.isfinite(high) else None,
        OAM.judgedBy: METHODS.get(request.by or ""),
        OAM.requiredCpk: request.cpk,
        OAM.allowedRejects: request.rejects,
        OAM.sampleCount: request.samples,
        OAM.sampleSeed: request.seed,
        OAM.allocatedBy: ALLOCATIONS.get(request.allocate or ""),
    }
    for prop, value in values.items():
        if (value is not None or prop in stale) and statements.objects(chain, prop):
            statements.remove(chain, prop)
        if value is not None:
            statements.add(chain, prop, value, place)


def has_limits(statements: Statements, chain: Node) -> bool:
    return any(statements.objects(chain, prop) for prop in (OAM.chainMinimum, OAM.chainMaximum))


def _refuse_unusable(
    statements: Statements, chain: Node, request: Request, place: Place | None
) -> None:
    if request.by and request.is_statistical:
        raise InputError("a chain is judged either by a range, or by cpk and rejects", place)
    if request.cpk is not None and not 0 < request.cpk < math.inf:
        raise InputError("cpk must be greater than zero", place)
    if request.samples is not None and not 100 <= request.samples <= MAX_SAMPLES:
        raise InputError(f"samples are from 100 to the limit of {MAX_SAMPLES:,}", place)
    if not 0 <= (request.seed or 0) <= 10**15:
        raise InputError("a seed is a whole number from 0 to 1e15", place)
    stated = has_limits(statements, chain)
    if (request.by or request.is_statistical or request.allocate) and not (
        request.limits or stated
    ):
        raise InputError("by, cpk, rejects and allocate need the chain's limits", place)


def read_request(facts: Facts, chain: Node) -> Request:
    low, high = facts.number(chain, OAM.chainMinimum), facts.number(chain, OAM.chainMaximum)
    limits = -math.inf if low is None else low, math.inf if high is None else high
    samples, seed = facts.number(chain, OAM.sampleCount), facts.number(chain, OAM.sampleSeed)
    by, allocate = facts.nodes(chain, OAM.judgedBy), facts.nodes(chain, OAM.allocatedBy)
    return Request(
        None if low is None and high is None else limits,
        next((word for word, node in METHODS.items() if node in by), None),
        facts.number(chain, OAM.requiredCpk),
        facts.number(chain, OAM.allowedRejects),
        None if samples is None else int(min(max(samples, 0), MAX_SAMPLES)),
        None if seed is None else int(abs(seed)),
        next((word for word, node in ALLOCATIONS.items() if node in allocate), None),
    )


def read_measure(facts: Facts, chain: Node) -> Measure:
    stated = facts.nodes(chain, OAM.chainMeasures)
    return next((measure for measure in Measure if measure.node in stated), Measure.GAP)


def members_of(facts: Facts, chain: Node) -> list[Node]:
    """The listed members, in their order."""
    members = facts.nodes(chain, OAM.hasChainMember)
    return sorted(members, key=lambda m: (facts.number(m, OAM.memberIndex) or 0, natural(m.value)))
