"""The proof trees that `why` prints, in text, JSON and HTML."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from oamonto.errors import Place
from oamonto.mechanics.topology import reachable
from oamonto.tabular import printable

_MAX_INDENT = 24


@dataclass(frozen=True, eq=False)
class Proof:
    """A statement, where it comes from, and what it rests on."""

    statement: str
    origin: str
    """`asserted`, `inferred`, `computed`, `tested`, `finding` or `absent`."""
    by: str = ""
    """The rule, axiom, hook or shape, in words."""
    place: Place | None = None
    """Where the fact is asserted, or where the rule, axiom or shape stands."""
    premises: tuple["Proof", ...] = field(default=(), repr=False)

    @property
    def reason(self) -> str:
        """Such as `inferred by rule 'features-mate', rules/assembly.swrl:41`."""
        if self.origin in ("tested", "absent"):
            return str(self.place or "")
        word = "found" if self.origin == "finding" else self.origin
        how = f"{word} by {self.by}" if self.by else word
        if self.origin == "computed" and self.premises:
            how += " from these values among others"
        return f"{how}, {self.place}" if self.place else how


@dataclass(frozen=True)
class Explanation:
    """The proofs of some facts or findings or, for a fact that does not hold, what stops it."""

    holds: bool
    proofs: tuple[Proof, ...]

    def __str__(self) -> str:
        return "\n".join(printable(line) for line, _ in self.lines())

    def lines(self) -> Iterator[tuple[str, bool]]:
        """The trees as text, each line with whether it gives a reason and not a statement."""
        shown: set[tuple[Proof, ...]] = set()
        for number, root in enumerate(self.proofs):
            yield from [("", False)] if number else []
            waiting = [(root, "", "")]
            while waiting:
                proof, branch, indent = waiting.pop()
                repeats = bool(proof.premises) and proof.premises in shown
                premises = () if repeats else proof.premises
                shown.add(proof.premises)
                yield branch + proof.statement.replace("\n", " "), False
                if proof.reason:
                    reason = proof.reason.replace("\n", " ") + (", as above" if repeats else "")
                    yield f"{indent}{'│' if premises else ' '} {reason}", True
                # A proof may be as deep as the product, so its margin stops growing.
                indent = (
                    indent
                    if len(indent) < 3 * _MAX_INDENT
                    else "… " + indent[-3 * _MAX_INDENT + 5 :]
                )
                for at, premise in reversed(list(enumerate(premises, 1))):
                    fork, line = ("└─ ", "   ") if at == len(premises) else ("├─ ", "│  ")
                    waiting.append((premise, indent + fork, indent + line))

    def to_json(self) -> dict[str, Any]:
        """Steps give their premises by position, since a proof may be deeper than JSON nests."""
        order = reachable(self.proofs, lambda proof: proof.premises)
        numbers = {proof: number for number, proof in enumerate(order)}
        steps = [
            {
                "statement": proof.statement,
                "origin": proof.origin,
                "by": proof.by or None,
                "file": proof.place.file if proof.place else None,
                "line": proof.place.line if proof.place else None,
                "premises": [numbers[premise] for premise in proof.premises],
            }
            for proof in order
        ]
        return {"holds": self.holds, "proofs": [numbers[p] for p in self.proofs], "steps": steps}

    def _repr_html_(self) -> str:
        looks = 'class="tex2jax_ignore mathjax_ignore" style="font-family:monospace"'
        return f"<pre {looks}>{escape(str(self))}</pre>"
