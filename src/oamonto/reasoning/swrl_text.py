"""SWRL as text, the way that SWRLTab and Protégé's Rules view show it."""

import re
from collections.abc import Callable, Iterable
from pathlib import PurePath
from typing import TypeVar

from pyoxigraph import Literal, NamedNode, Variable

from oamonto.errors import InputError, Place, did_you_mean
from oamonto.graph.statements import RuleText
from oamonto.graph.terms import escape_name, local_name
from oamonto.graph.vocabulary import OWL, SWRLB, XSD
from oamonto.reasoning.builtins.registry import SWRLM, find_builtin, is_of_queries
from oamonto.reasoning.datatypes import FACETS
from oamonto.reasoning.names import Signature
from oamonto.reasoning.rules import (
    Argument,
    Atom,
    Call,
    Compound,
    Condition,
    Expression,
    Member,
    SwrlRule,
)
from oamonto.reasoning.schema import MAX_NESTING
from oamonto.reasoning.tokens import Token, Tokens, unquote
from oamonto.reasoning.wording import FACET_SIGNS

T = TypeVar("T")

_NAME_KINDS = ("word", "prefixed", "iri", "label")
_RESTRICTION_WORDS = ("some", "only", "value", "Self", "min", "max", "exactly")
_FACETS = {local_name(facet): facet for facet in FACETS} | {s: f for f, s in FACET_SIGNS.items()}
_KEYWORDS = {"sameas": OWL.sameAs, "differentfrom": OWL.differentFrom}


def parse_rules(sources: Iterable[RuleText], names: Signature) -> list[SwrlRule]:
    """The rules of some files, with each name resolved."""
    coined: dict[str, NamedNode] = {}
    return [rule for source in sources for rule in _RuleParser(source, names, coined).rules()]


class _RuleParser:
    def __init__(self, source: RuleText, names: Signature, coined: dict[str, NamedNode]) -> None:
        self.tokens = Tokens(source)
        self.names = names
        self.prefixes = dict(names.prefixes)
        self.coined = coined
        """The terms that have been written with a prefix, which may go without it afterwards."""
        self.depth = 0

    def rules(self) -> list[SwrlRule]:
        rules: list[SwrlRule] = []
        while (first := self.tokens.peek()).kind != "end":
            if first.text.lower() in ("@prefix", "prefix") and self.tokens.peek(1).kind == "title":
                self._prefix()
                continue
            place = Place(self.tokens.file, first.line)
            name = self._title() or f"{PurePath(place.file).stem}-{len(rules) + 1}"
            query = self._saved_query()
            try:
                body = () if self.tokens.peek().text == "->" else self._conditions()
                self.tokens.expect("->", "'^' or '->'")
                head = self._conditions()
                self._end_of_rule()
            except InputError as error:
                if query:
                    self.tokens.at, self.depth = query[1], 0
                    rules.append(SwrlRule(name, first.comment, (), (query[0],), place))
                    continue
                where = error.place or self.tokens.place
                raise InputError(f"rule '{name}': {error.cause}", where) from None
            rules.append(SwrlRule(name, first.comment, body, head, place))
        return rules

    def _saved_query(self) -> tuple[Call, int] | None:
        """If the coming rule is a query, a call that shows it and where it ends.

        SQWRL has signs and terms of its own, so only the brackets are followed.
        """
        call, ahead, depth, in_head = None, 0, 0, False
        while (token := self.tokens.peek(ahead)).kind not in ("end", "title"):
            ahead += 1
            prefix, _, rest = token.text.partition(":")
            iri = token.text[1:-1] if token.kind == "iri" else self.prefixes.get(prefix, "") + rest
            if token.kind in ("iri", "prefixed") and is_of_queries(iri):
                call = Call(iri, ())
            depth += (token.text == "(") - (token.text == ")")
            in_head |= token.text == "->"
            following = self.tokens.peek(ahead).text
            if in_head and token.text == ")" and not depth and following not in ("^", ",", "("):
                ahead += following == "."
                break
        return (call, self.tokens.at + ahead) if call else None

    def _prefix(self) -> None:
        self.tokens.take()
        prefix = self.tokens.take().text[:-1]
        if self.tokens.peek().kind != "iri":
            raise self.tokens.unexpected("an IRI in angle brackets")
        self.prefixes[prefix] = self.tokens.take().text[1:-1]
        self.tokens.accept(".")

    def _title(self) -> str | None:
        """A rule's name: some words on one line, or a quoted text, and then a colon."""
        ahead = 0
        while self.tokens.peek(ahead).kind in ("word", "number", "string", "label"):
            ahead += 1
        last = self.tokens.peek(ahead)
        if last.kind != "title" or last.line != self.tokens.peek().line:
            return None
        words = [self.tokens.take().text for _ in range(ahead + 1)]
        title = " ".join(words).removesuffix(":").strip()
        if title == "Rule":  # Manchester syntax starts every rule so
            return None
        return unquote(title) if title[:1] in ("'", '"') else title

    def _end_of_rule(self) -> None:
        """Another atom on the same line is a forgotten `^`, and not the start of a rule."""
        if self.tokens.accept("."):
            return
        following = self.tokens.peek()
        if following.kind != "end" and following.line == self.tokens.place.line:
            raise self.tokens.unexpected("'^' or the end of the rule")

    def _conditions(self) -> tuple[Condition, ...]:
        return self._separated(self._condition, "^", ",")

    def _separated(self, read: Callable[[], T], *separators: str) -> tuple[T, ...]:
        items = [read()]
        while self.tokens.accept(*separators):
            items.append(read())
        return tuple(items)

    def _condition(self) -> Condition:
        first, second = self.tokens.peek(), self.tokens.peek(1)
        if (
            first.kind in _NAME_KINDS
            and second.text == "("
            and first.text not in ("not", "inverse")
        ):
            self.tokens.take()
            return self._named(first, self._arguments())
        if first.kind not in _NAME_KINDS and first.text not in ("(", "{"):
            raise self.tokens.unexpected("an atom, such as Part(?x)")
        expression, args = self._union(), self._arguments()
        if isinstance(expression, Compound) and expression.kind == "inverse":
            prop = expression.parts[0]
            if isinstance(prop, NamedNode) and len(args) == 2:
                return Atom(prop, args[::-1])
        return (
            Atom(expression, args)
            if isinstance(expression, NamedNode)
            else Member(expression, args)
        )

    def _named(self, token: Token, args: tuple[Argument, ...]) -> Condition:
        if token.text.lower() in _KEYWORDS:
            return Atom(_KEYWORDS[token.text.lower()], args)
        if token.kind != "word":
            term = self._predicate(token, len(args))
            is_builtin = term in SWRLB or term in SWRLM or is_of_queries(term.value)
            if is_builtin or (self._is_new(term) and find_builtin(term.value)):
                return Call(term.value, args)
            return Atom(term, args)
        known = self.names.predicates(token.text, with_recent=False) or token.text in self.coined
        if (not known or len(args) > 2) and (builtins := self.names.builtins(token.text)):
            found = [NamedNode(iri) for iri in builtins]
            return Call(self.names.choose(token.text, found, self.prefixes[""]).value, args)
        return Atom(self._predicate(token, len(args)), args)

    def _is_new(self, term: NamedNode) -> bool:
        return term not in self.names.terms[1] and term not in self.names.terms[2]

    def _arguments(self) -> tuple[Argument, ...]:
        self.tokens.expect("(")
        args = self._separated(self._argument, ",")
        self.tokens.expect(")", "',' or ')'")
        return args

    def _argument(self) -> Argument:
        if self.tokens.peek().kind == "variable":
            return variable(re.split("[?:#]", self.tokens.take().text.rstrip(">"))[-1])
        return self._constant()

    def _constant(self) -> NamedNode | Literal:
        kind = self.tokens.peek().kind
        if kind not in ("string", "number", *_NAME_KINDS):
            raise self.tokens.unexpected("a variable, a value or an individual")
        token = self.tokens.take()
        if kind == "number":
            return _number(token.text)
        if kind == "string":
            return self._string(token.text)
        if token.text.lower() in ("true", "false"):
            return Literal(token.text.lower() == "true")
        if kind in ("iri", "prefixed"):
            return self._expanded(token)
        name = unquote(token.text) if kind == "label" else token.text
        if found := self.names.individuals(name):
            return self.names.choose(name, found, self.prefixes[""])
        hint = self.names.suggest_individual(name) or f"; a variable is written ?{name}"
        raise InputError(f"no individual is named '{name}'{hint}")

    def _string(self, text: str) -> Literal:
        end = text.rindex('"') + 1
        if text[end:]:
            try:
                return Literal(unquote(text[:end]), language=text[end + 1 :])
            except ValueError:
                raise InputError(f"'{text[end:]}' is not a language tag") from None
        if not self.tokens.accept("^^"):
            return Literal(unquote(text))
        if self.tokens.peek().kind not in _NAME_KINDS:
            raise self.tokens.unexpected("a datatype, such as xsd:date")
        return Literal(unquote(text), datatype=self._predicate(self.tokens.take(), 1))

    def _predicate(self, token: Token, arity: int | None = None) -> NamedNode:
        if token.kind in ("iri", "prefixed"):
            term = self._expanded(token)
            self.coined[local_name(term)] = term
            return term
        name = unquote(token.text) if token.kind == "label" else token.text
        arity = arity if arity in (1, 2) else None
        if found := self.names.predicates(name, arity, with_recent=name not in self.coined):
            return self.names.choose(name, found, self.prefixes[""])
        if name in self.coined:
            return self.coined[name]
        hint = self.names.suggest_predicate(name) or "."
        raise InputError(
            f"no class, property or built-in is named '{name}'{hint} "
            f"A term that a rule's head introduces is written :{escape_name(name)}",
            Place(self.tokens.file, token.line),
        )

    def _expanded(self, token: Token) -> NamedNode:
        if token.kind == "iri":
            prefix, rest = (
                ("", token.text[2:-1]) if token.text[1] == "#" else (None, token.text[1:-1])
            )
        else:
            prefix, _, rest = token.text.partition(":")
            if prefix not in self.prefixes:
                hint = did_you_mean(prefix, self.prefixes)
                raise InputError(f"the prefix '{prefix}:' is not declared{hint}")
        try:
            return NamedNode(rest if prefix is None else self.prefixes[prefix] + rest)
        except ValueError:
            raise InputError(f"'{token.text}' is not an IRI") from None

    def _union(self) -> Expression:
        return _joined("or", self._separated(self._intersection, "or"))

    def _intersection(self) -> Expression:
        return _joined("and", self._separated(self._operand, "and", "that"))

    def _operand(self) -> Expression:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"an expression is over {MAX_NESTING} levels deep")
        if self.tokens.accept("not"):
            found: Expression = Compound("not", (self._operand(),))
        else:
            found = self._restricted(self._primary())
        self.depth -= 1
        return found

    def _primary(self) -> Expression:
        if self.tokens.accept("("):
            inner = self._union()
            self.tokens.expect(")")
            return inner
        if self.tokens.accept("{"):
            members = self._separated(self._constant, ",")
            self.tokens.expect("}", "',' or '}'")
            return Compound("oneOf", members)
        if self.tokens.peek().kind not in _NAME_KINDS:
            raise self.tokens.unexpected("a class, a property or a datatype")
        if self.tokens.peek().text == "inverse" and self.tokens.peek(1).text != "inverse":
            self.tokens.take()
            return Compound("inverse", (self._primary(),))
        term = self._predicate(self.tokens.take())
        if not self.tokens.accept("["):
            return term
        facets = self._separated(self._facet, ",")
        self.tokens.expect("]", "',' or ']'")
        return Compound("facets", (term, *(part for facet in facets for part in facet)))

    def _facet(self) -> tuple[NamedNode, NamedNode | Literal]:
        facet = _FACETS.get(self.tokens.peek().text.rpartition(":")[2])
        if facet is None:
            raise self.tokens.unexpected("a facet, such as >= or pattern")
        self.tokens.take()
        return facet, self._constant()

    def _restricted(self, prop: Expression) -> Expression:
        kind = self.tokens.accept(*_RESTRICTION_WORDS)
        if kind is None:
            return prop
        if kind == "Self":
            return Compound(kind, (prop,))
        if kind in ("value", "some", "only"):
            return Compound(kind, (prop, self._constant() if kind == "value" else self._operand()))
        if not re.fullmatch("[0-9]{1,9}", self.tokens.peek().text):
            raise self.tokens.unexpected("a count")
        count = Literal(int(self.tokens.take().text))
        following = self.tokens.peek().text
        has_filler = following not in (")", "and", "or", "that")
        filler = self._operand() if has_filler else self.names.schema.anything(prop)
        return Compound(kind, (prop, filler, count))


def variable(name: str) -> Variable:
    """A variable for any name. Different names give different variables."""
    plain = re.sub(r"^_|[^A-Za-z0-9_À-ÖØ-öø-˿Ͱ-ͽͿ-῿、-퟿]", lambda c: f"x{ord(c[0]):x}_", name)
    return Variable(plain)


def _joined(kind: str, parts: tuple[Expression, ...]) -> Expression:
    return parts[0] if len(parts) == 1 else Compound(kind, parts)


def _number(text: str) -> Literal:
    if text[-1] in "fF":
        return Literal(text[:-1], datatype=XSD.float)
    datatype = XSD.double if "e" in text.lower() else XSD.decimal if "." in text else XSD.integer
    return Literal(text, datatype=datatype)
