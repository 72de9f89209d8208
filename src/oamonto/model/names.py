"""Finding things by the names that files give them, while the files are being read."""

from dataclasses import dataclass
from typing import TypeAlias

from oamonto.errors import InputError, Place, did_you_mean
from oamonto.graph.terms import Node
from oamonto.mechanics.topology import reachable

_Scope: TypeAlias = dict[tuple[str, str], list[Node]]
"""What lies directly in a scope, by its kind and name."""


@dataclass(slots=True)
class _Entry:
    kind: str
    label: str
    name: str
    scope: Node | None


class Names:
    """Things by kind and name.

    A kind is a word for messages, such as `part` (any artifact), `design` or `connection`. A scope
    is the assembly that holds an artifact or declares a connection, or the owner of a feature.
    """

    def __init__(self) -> None:
        self._entries: dict[Node, _Entry] = {}
        self._by_name: dict[tuple[str, str], list[Node]] = {}
        self._by_scope: dict[Node | None, _Scope] = {}
        self._parts_in: dict[Node | None, dict[Node, None]] = {}
        self._found_below: dict[tuple[str, str], dict[Node, list[Node]]] = {}
        self._scopes_below: dict[Node, list[_Scope]] = {}

    def add(
        self, kind: str, node: Node, label: str, scope: Node | None = None, name: str | None = None
    ) -> None:
        """Make a thing known by its label and, if that differs, by its full name."""
        self._entries[node] = _Entry(kind, label, name or label, scope)
        if kind == "part":
            self._parts_in.setdefault(scope, {})[node] = None
            self._found_below.clear()
            self._scopes_below.clear()
        self._enter(node, (kind, label), scope)
        if name and name != label:
            self._enter(node, (kind, name), scope)

    def alias(self, kind: str, node: Node, word: str) -> None:
        """Let a thing also be found by another word."""
        self._enter(node, (kind, word), self.scope(node))

    def _enter(self, node: Node, key: tuple[str, str], scope: Node | None) -> None:
        self._by_name.setdefault(key, []).append(node)
        self._found_below.pop(key, None)
        self._by_scope.setdefault(scope, {}).setdefault(key, []).append(node)

    def __contains__(self, node: Node) -> bool:
        return node in self._entries

    def name(self, node: Node) -> str:
        return self._entries[node].name

    def label(self, node: Node) -> str:
        return self._entries[node].label

    def scope(self, node: Node) -> Node | None:
        return self._entries[node].scope

    def all(self, kind: str) -> list[Node]:
        return [node for node, entry in self._entries.items() if entry.kind == kind]

    def is_taken(self, kind: str, name: str) -> bool:
        return (kind, name) in self._by_name

    def direct(self, kind: str, name: str, scope: Node | None) -> Node | None:
        """The one thing of this name directly in a scope, if there is one."""
        found = self._by_scope.get(scope, {}).get((kind, name), [])
        return found[0] if len(found) == 1 else None

    def labels_in(self, kind: str, scope: Node | None) -> list[str]:
        return [word for its_kind, word in self._by_scope.get(scope, {}) if its_kind == kind]

    def matches(self, kind: str, name: str, scope: Node | None = None) -> list[Node]:
        """All that a name or a path such as `stage1/sun` may mean, from the nearest scope."""
        if near := self._by_scope.get(scope, {}).get((kind, name)):
            return near if scope else self._by_name[kind, name]
        anywhere = self._by_name.get((kind, name), [])
        if not anywhere:
            return self._by_path(kind, name, scope)
        if len(anywhere) > 1 and scope in self._entries and self.scope(scope):
            anywhere = self._within(scope, (kind, name)) or anywhere
        if len(anywhere) == 1:
            return anywhere
        return [node for node in anywhere if self.name(node) == name] or anywhere

    def get(
        self, kind: str, name: str, place: Place | None, scope: Node | None = None
    ) -> Node | None:
        """The thing that a name means, or None. Raises InputError if it may mean several."""
        found = self.matches(kind, name, scope)
        if len(found) > 1:
            listed = ", ".join(map(self._path, found[:6])) + (", ..." if len(found) > 6 else "")
            cause = f"'{name}' may mean any of {len(found)} {kind}s: {listed}"
            raise InputError(f"{cause}; name each that you mean", place)
        return found[0] if found else None

    def find(self, kind: str, name: str, place: Place | None, scope: Node | None = None) -> Node:
        """The thing that a name means. Raises InputError unless there is exactly one."""
        if node := self.get(kind, name, place, scope):
            return node
        known = (word for its_kind, word in self._by_name if its_kind == kind)
        raise InputError(f"no {kind} is named '{name}'{did_you_mean(name, known)}", place)

    def _by_path(self, kind: str, path: str, scope: Node | None) -> list[Node]:
        first, *rest = path.split("/")
        holders = self.matches("part", first, scope) if rest else []
        for index, step in enumerate(rest, 1):
            key = (kind if index == len(rest) else "part", step)
            holders = [n for holder in holders for n in self._by_scope.get(holder, {}).get(key, [])]
        return holders

    def _within(self, scope: Node, key: tuple[str, str]) -> list[Node]:
        """The things of a kind and a name at any depth in a scope."""
        found = self._found_below.setdefault(key, {})
        if scope not in found:
            found[scope] = [n for inner in self._below(scope) if key in inner for n in inner[key]]
        return found[scope]

    def _below(self, scope: Node) -> list[_Scope]:
        """A scope, and those of all parts within it."""
        if scope not in self._scopes_below:
            within = reachable([scope], lambda node: self._parts_in.get(node, ()))
            self._scopes_below[scope] = [self._by_scope.setdefault(node, {}) for node in within]
        return self._scopes_below[scope]

    def _path(self, node: Node) -> str:
        entry = self._entries[node]
        if entry.name == entry.label and entry.scope in self._entries and entry.scope:
            return f"{self.name(entry.scope)}/{entry.label}"
        return entry.name
