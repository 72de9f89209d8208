"""The ontology and rules that ship with the package."""

from functools import cache
from itertools import chain, count
from operator import attrgetter
from pathlib import Path
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, parse

from oamonto.cache import cached, digest
from oamonto.errors import Place
from oamonto.graph.graph import Graph
from oamonto.graph.statements import RuleText, Statements
from oamonto.graph.terms import short
from oamonto.graph.vocabulary import CPM, FB, HOME, OAM, PREFIXES, RDFS, VERSIONS
from oamonto.resources import ONTOLOGY, RULES

RELEASED = ONTOLOGY / "released"

_TRIPLE = attrgetter("subject", "predicate", "object")


@cache
def shipped_digest() -> str:
    """Changes with any module in `ontology/` and any file of rules."""
    paths = *_module_files(), *_rule_files()
    return digest(part for path in paths for part in (path.name, path.read_bytes()))


@cache
def modules_as_written() -> dict[str, Statements]:
    """Each module in `ontology/`, by its name. The result is shared, so do not change it."""
    names, blanks, literals, numbered = cached("modules", [shipped_digest()], _parsed)
    terms: list[Any] = [*map(NamedNode, names), *(BlankNode() for _ in range(blanks))]
    terms += [Literal(text, datatype=terms[of], language=tag) for text, of, tag in literals]
    modules = {}
    for path, numbers in zip(_module_files(), numbered, strict=True):
        module, place = Statements(), Place(f"ontology/{path.name}")
        module.base, module.files = f"{HOME}{path.stem}#", [path]
        said = map(terms.__getitem__, numbers)
        module.extend(zip(said, said, said, strict=True), place)
        modules[path.stem] = module
    return modules


def _parsed() -> list[Any]:
    """The modules' distinct terms by their kind, and for each module their numbers, three a triple.

    That is read in half the time of Turtle, and equal terms become one object.
    """
    parsed = (parse(path=path, format=RdfFormat.TURTLE, lenient=True) for path in _module_files())
    modules = [list(chain.from_iterable(map(_TRIPLE, triples))) for triples in parsed]
    terms = dict.fromkeys(chain(*modules))
    literals = [term for term in terms if isinstance(term, Literal)]
    terms |= dict.fromkeys(each.datatype for each in literals)
    names = [term for term in terms if isinstance(term, NamedNode)]
    blanks = [term for term in terms if isinstance(term, BlankNode)]
    numbers = dict(zip([*names, *blanks, *literals], count()))
    return [
        [each.value for each in names],
        len(blanks),
        [(each.value, numbers[each.datatype], each.language) for each in literals],
        [[numbers[term] for term in module] for module in modules],
    ]


@cache
def _module_files() -> list[Path]:
    return sorted(ONTOLOGY.glob("*.ttl"))


@cache
def _rule_files() -> list[Path]:
    return sorted(RULES.glob("*.swrl"))


@cache
def shipped_ontology() -> Statements:
    """The triples of every module in `ontology/` and the text of every file in `rules/`.

    The result is shared, so do not change it.
    """
    ontology = Statements()
    ontology.prefixes = dict(PREFIXES)
    for module in modules_as_written().values():
        ontology.update(module)
    in_queries = CPM.labelInQueries
    for term, word in [(term, word) for term, prop, word in ontology if prop == in_queries]:
        ontology.remove(term, RDFS.label)
        ontology.add(term, RDFS.label, word)
    for path in _rule_files():
        ontology.files.append(path)
        ontology.rule_texts.append(RuleText(path.read_text(encoding="utf-8"), f"rules/{path.name}"))
    return ontology


@cache
def shipped_graph() -> Graph:
    """The same triples, for each product to start from. The result is shared, so copy it."""
    return Graph(shipped_ontology())


@cache
def released(version: str = "*") -> frozenset[str]:
    """The names of an earlier version's terms, and the digests of its files and axioms."""
    text = "".join(file.read_text("utf-8") for file in RELEASED.glob(f"{version}.txt"))
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return frozenset(word for line in lines for word in line.split())


def is_recent(term: NamedNode) -> bool:
    """Whether a term is one of ours that the first version did not have."""
    is_ours = term in CPM or term in OAM or term in FB
    return is_ours and short(term, PREFIXES) not in released(VERSIONS[0])
