"""The text of SPARQL: its tokens, whether it stays local, and a form that runs in linear time."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import TypeAlias

from pyoxigraph import Store

MAX_BRACKETS = 50

# `?a<?b&&?c>0` holds two comparisons, and no IRI.
_IRI = r"<(?![-?$(\d][^<>\s]*&&)[^<>\"{}|^`\s]*>"
_NAME = r"[\w.-]*:(?:(?:[\w:%.-]|\\.)*(?:[\w:%-]|\\.))?"
_STRING = "|".join(
    [rf"{q * 3}(?:[^\\]|\\.)*?{q * 3}" for q in "\"'"]
    + [rf"{q}(?:[^{q}\\\n]|\\.)*{q}" for q in "\"'"]
)
_TOKEN = re.compile(
    rf"#[^\n\r]*|(?:{_STRING})(?:@[\w-]+|\s*\^\^\s*(?:{_IRI}|{_NAME}))?|{_IRI}|[?$]\w+|(?!\.){_NAME}"
    r"|[+-]?(?:\d+\.\d*(?=[eE])|\d*\.\d+|\d+)(?:[eE][+-]?\d+)?|\w+|&&|\|\||[<>!]=|\S",
    re.DOTALL,
)
_TWO_DOTS = re.compile(r":[\w%-]+\.[\w%-]+\.[\w%-]")
_WORDS_OF_PATTERNS = {"a", "true", "false"}
# An alternative is the one kind of path that the parser does not take apart into a join.
_OR_NOTHING = "| <urn:oamonto:nothing>"


@dataclass
class Bracket:
    """What stands between `{ }` or `( )`."""

    opening: str
    items: list["QueryItem"]


QueryItem: TypeAlias = str | Bracket


def without_dotted_names(query: str, prefixes: Mapping[str, str]) -> str:
    """A query with IRIs for names such as `:design.gear.teeth`, which Oxigraph refuses."""
    if not _TWO_DOTS.search(query):
        return query
    known = {**prefixes, **declared_prefixes(query)}

    def expand(token: re.Match[str]) -> str:
        prefix, _, name = token[0].partition(":")
        if prefix not in known or name.count(".") < 2:
            return token[0]
        return "<" + known[prefix] + name.replace("\\", "") + ">"

    return _TOKEN.sub(expand, query)


def with_tokens(query: str, change: Callable[[str], str]) -> str:
    """A query with each token changed, and its spaces and lines as they were."""
    return _TOKEN.sub(lambda token: change(token[0]), query)


def declared_prefixes(query: str) -> dict[str, str]:
    words = tokens(query)
    declarations = zip(words, words[1:], words[2:], strict=False)
    return {name[:-1]: iri[1:-1] for word, name, iri in declarations if word.upper() == "PREFIX"}


def without_text(query: str) -> str:
    """A query with a space for each quoted text, IRI and comment."""

    def blanked(token: re.Match[str]) -> str:
        is_text = token[0][0] in "#\"'" or (token[0][0] == "<" and token[0][-1] == ">")
        return " " if is_text else token[0]

    return _TOKEN.sub(blanked, query)


def is_local(query: str) -> bool:
    """Whether a query has no SERVICE clause. Raises SyntaxError if it is no query at all.

    The parser itself decides: a misspelling harms the keyword, but no name, text or comment.
    """
    plain = re.sub(r"(?i)\\u(?:0000)?00([4-7][0-9a-f])", _letter, query)
    defused, count = re.subn(r"(?i)(servic)e", r"\1x", plain)
    try:
        Store().query(defused if count else query)
    except SyntaxError:
        if "servicx" in map(str.lower, tokens(defused)):
            return False
        raise
    return True


def _letter(escape: re.Match[str]) -> str:
    character = chr(int(escape[1], 16))
    return character if character.isalpha() else escape[0]


def linear(query: str) -> str:
    """The same query, with the patterns within each EXISTS matched one after the other.

    Oxigraph plans no join there: it scans all that each pattern matches, once for every row.
    """
    if "exists" not in query.lower() or (items := brackets(query)) is None:
        return query
    return _write(items, set(), within_exists=False)


def for_each(focus: str, select: str) -> str:
    """A SELECT asked of each `?this` of another, which is bound in all of it as SHACL asks.

    A filter on `?this` alone is tried first, once for each node and not once for each row.
    """
    guards: list[QueryItem] = []
    items = brackets(select) or []
    groups = (item for item in items if isinstance(item, Bracket) and item.opening == "{")
    if where := next(groups, None):
        others = _variables(list(_words(items, with_exists=False))) - {"this"}
        where.items, filters = _without_filters(where.items)
        for each in filters:
            is_guard = others.isdisjoint(_variables(list(_words(each, with_exists=True))))
            (guards if is_guard else where.items).extend(each)
        select = _write(items, {"this"}, within_exists=False)
    nodes = f"{{ {focus} }} {_write(guards, {'this'}, within_exists=False)}"
    return f"SELECT DISTINCT * {{ {{ {nodes} }} LATERAL {{ {select}\n}} }}"


def is_lost_in_subquery(query: str, name: str) -> bool:
    """Whether a subquery uses a variable without selecting it, which makes it another variable."""
    waiting = [item for item in brackets(query) or () if isinstance(item, Bracket)]
    for group in waiting:  # grows with the groups within
        waiting += [item for item in group.items if isinstance(item, Bracket)]
        if group.items and str(group.items[0]).upper() == "SELECT":
            head = takewhile(lambda item: getattr(item, "opening", "") != "{", group.items)
            selected = [item for item in head if isinstance(item, str)]
            used = _variables(list(_words(group.items, with_exists=True)))
            if name in used - _variables(selected) and "*" not in selected:
                return True
    return False


def _words(items: list[QueryItem], with_exists: bool) -> Iterator[str]:
    for before, item in zip(["", *items], items, strict=False):
        if isinstance(item, str):
            yield item
        elif with_exists or not (isinstance(before, str) and before.upper() == "EXISTS"):
            yield from _words(item.items, with_exists)


def brackets(query: str) -> list[QueryItem] | None:
    """The tokens as a tree, or None if the brackets do not pair or nest too deep."""
    stack = [Bracket("", [])]
    for token in tokens(query):
        if token in ("{", "("):
            stack.append(Bracket(token, []))
            stack[-2].items.append(stack[-1])
        elif token in ("}", ")"):
            if stack.pop().opening + token not in ("{}", "()"):
                return None
        else:
            stack[-1].items.append(token)
        if len(stack) > MAX_BRACKETS:
            return None
    return stack[0].items if len(stack) == 1 else None


def text_of(items: list[QueryItem]) -> str:
    """The way back from `brackets`."""
    words: list[str] = []
    for item in items:
        if isinstance(item, str):
            words.append(item)
        elif item.opening == "(":
            words.append(f"{_function(words)}({text_of(item.items)})")
        else:
            words.append(f"{{ {text_of(item.items)} }}")
    return " ".join(words)


def _function(words: list[str]) -> str:
    """Take off a function's name: Oxigraph takes no space between some and their arguments."""
    return words.pop() if words and words[-1].isidentifier() else ""


def _write(items: list[QueryItem], seen: set[str], within_exists: bool) -> str:
    """Items as text. `seen` gathers the variables so far, which are likely to be bound."""
    words: list[str] = []
    for item in items:
        if isinstance(item, str):
            seen.update(_variables([item]))
            words.append(item)
        elif item.opening == "(":
            words.append(f"{_function(words)}({_write(item.items, seen, within_exists)})")
        elif (is_exists := bool(words) and words[-1].upper() == "EXISTS") or within_exists:
            words.append(f"{{ {_chained(item.items, set(seen) if is_exists else seen)} }}")
        else:
            words.append(f"{{ {_write(item.items, seen, False)} }}")
    return " ".join(words)


def _chained(items: list[QueryItem], seen: set[str]) -> str:
    """A group of triple patterns and filters as a chain; any other group as it is."""
    plain, filters = _without_filters(items)
    patterns = triple_patterns(plain)
    if patterns is None:
        return _write(items, seen, within_exists=True)
    for pattern in patterns:
        if "/" in _TOKEN.findall(pattern[1]):
            pattern[1] = f"({pattern[1]}) {_OR_NOTHING}"
    steps: list[str] = []
    while patterns:
        best = max(patterns, key=lambda pattern: len(seen & _variables(pattern)))
        patterns.remove(best)
        seen |= _variables(best)
        steps.append(f"LATERAL {{ {' '.join(best)} }}" if steps else " ".join(best))
    return " ".join([*steps, *(_write(each, seen, within_exists=True) for each in filters)])


def _without_filters(items: list[QueryItem]) -> tuple[list[QueryItem], list[list[QueryItem]]]:
    """The rest of a group, and its filters: each a keyword and all up to the next bracket's end."""
    plain: list[QueryItem] = []
    filters: list[list[QueryItem]] = []
    in_filter = False
    for item in items:
        if isinstance(item, str) and item.upper() == "FILTER":
            in_filter = True
            filters.append([])
            plain.append(".")
        if in_filter:
            filters[-1].append(item)
            in_filter = isinstance(item, str)
        else:
            plain.append(item)
    # A full stop ends the pattern that a filter ended, and only one may stand there.
    pairs = zip([".", *plain], plain, strict=False)
    return [item for before, item in pairs if not before == item == "."], filters


def triple_patterns(items: list[QueryItem]) -> list[list[str]] | None:
    """Each subject, path and object, or None if there is anything else among the items."""
    if not all(map(_belongs_to_pattern, items)):
        return None
    patterns = []
    for subject, *rest in _split(items, "."):
        for statement in _split(rest, ";"):
            (*verb, first), *others = _split(statement, ",")
            path = _write(verb, set(), within_exists=False)
            for value in (first, *(item for other in others for item in other)):
                if not (verb and isinstance(subject, str) and isinstance(value, str)):
                    return None
                patterns.append([subject, path, value])
    return patterns


def _belongs_to_pattern(item: QueryItem) -> bool:
    if isinstance(item, Bracket):
        return item.opening == "("
    is_keyword = item.isalpha() and item not in _WORDS_OF_PATTERNS
    return not is_keyword and item not in ("[", "<", "~", "_") and not item.startswith("_:")


def _split(items: list[QueryItem], sign: str) -> list[list[QueryItem]]:
    return [list(run) for is_sign, run in groupby(items, lambda item: item == sign) if not is_sign]


def _variables(words: list[str]) -> set[str]:
    return {word[1:] for word in words if re.fullmatch(r"[?$]\w+", word)}


def outermost(query: str) -> list[re.Match[str]]:
    """The tokens that lie in no bracket, with the brackets that open and close at that level."""
    depth, found = 0, []
    for token in _TOKEN.finditer(query):
        depth -= token[0] in ("}", ")")
        if depth == 0 and not token[0].startswith("#"):
            found.append(token)
        depth += token[0] in ("{", "(")
    return found


def tokens(query: str) -> list[str]:
    """The words, terms and signs of a query, without its comments."""
    return [token for token in _TOKEN.findall(query) if not token.startswith("#")]
