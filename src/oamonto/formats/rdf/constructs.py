"""OWL's functional syntax and OWL/XML, which spell the same tree in two ways."""

import re
from dataclasses import dataclass, field
from xml.etree import ElementTree

from pyoxigraph import BlankNode, Literal, NamedNode

from oamonto.errors import InputError, Place
from oamonto.formats.rdf.plain_xml import XML, PlainXml
from oamonto.graph.terms import Term
from oamonto.graph.vocabulary import PREFIXES, RDF

MAX_NESTING = 100

ENTITIES = (
    "Class",
    "Datatype",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "NamedIndividual",
)
_TOO_DEEP = f"expressions are nested deeper than the limit of {MAX_NESTING}"
_WORD = r"""[^\s()<>"=#^]"""
_TOKEN = re.compile(
    rf"""(?>\s++|\#[^\n]*+)*+(?P<token>
        (?P<open>[A-Za-z]*+)\s*+\( | (?P<close>\)) | (?P<prefix>{_WORD}*):\s*+=
      | "(?P<text>(?>[^"\\]++|\\.)*+)"
            (?:\s*+@(?P<language>[\w-]+) | \s*+\^\^\s*+(?P<datatype><[^>]*>|{_WORD}+))?
      | (?P<name><[^>\n]*>|{_WORD}++) | (?P<end>\Z) | . )""",
    re.VERBOSE | re.DOTALL,
)


@dataclass
class Construct:
    """An axiom or an expression, such as `SubClassOf(:Gear oam:Part)`."""

    name: str
    place: Place
    arguments: list["Construct | Term"] = field(default_factory=list)


class _Terms:
    """Makes terms from the way they are written, with the prefixes declared so far."""

    def __init__(self) -> None:
        self.prefixes = {name: PREFIXES[name] for name in ("owl", "rdf", "rdfs", "xsd")}

    def iri(self, text: str, place: Place) -> NamedNode:
        try:
            return NamedNode(text)
        except ValueError as error:
            raise InputError(f"<{text}> is not an IRI: {error}", place) from None

    def abbreviated(self, text: str, place: Place) -> NamedNode:
        prefix, colon, rest = text.partition(":")
        prefix, rest = (prefix, rest) if colon else ("", prefix)
        if prefix not in self.prefixes:
            raise InputError(f"the prefix of '{text}' is not declared", place)
        return self.iri(self.prefixes[prefix] + rest, place)

    def blank(self, label: str) -> BlankNode:
        return BlankNode("n" + label.encode().hex())

    def literal(
        self, text: str, language: str | None, datatype: NamedNode | None, place: Place
    ) -> Literal:
        if language:
            try:
                return Literal(text, language=language)
            except ValueError:
                raise InputError(f"'{language}' is not a language tag", place) from None
        return Literal(text, datatype=None if datatype == RDF.PlainLiteral else datatype)


def read_functional(text: str, file: str) -> tuple[Construct, dict[str, str]]:
    """The `Ontology(...)` of a text in functional syntax, and its prefixes."""
    terms, stack = _Terms(), [Construct("", Place(file))]
    place, position = Place(file, 1), 0
    for token in _TOKEN.finditer(text):
        if passed := text.count("\n", position, token.start("token")):
            place = Place(file, (place.line or 1) + passed)
        position = token.start("token")
        if token["open"] is not None:
            stack.append(Construct(token["open"], place))
            if len(stack) > MAX_NESTING:
                raise InputError(_TOO_DEEP, place)
        elif token["close"] and len(stack) > 1:
            _close(stack.pop(), stack[-1], terms)
        elif token["end"] is None:
            stack[-1].arguments.append(_functional_term(token, terms, place))
    if len(stack) > 1:
        cause = f"'{stack[-1].name}(' is never closed; the file may be cut short"
        raise InputError(cause, stack[-1].place)
    match stack[0].arguments:
        case [Construct("Ontology") as ontology]:
            return ontology, terms.prefixes
    raise InputError("functional syntax has prefixes and then one 'Ontology(...)'", place)


def _close(construct: Construct, parent: Construct, terms: _Terms) -> None:
    match construct:
        case Construct("Prefix", _, [Literal() as prefix, NamedNode() as namespace]):
            terms.prefixes[prefix.value] = namespace.value
        case Construct(""):  # the groups of a key
            parent.arguments += construct.arguments
        case _:
            parent.arguments.append(construct)


def _functional_term(token: re.Match[str], terms: _Terms, place: Place) -> Term:
    def node(name: str) -> NamedNode:
        return terms.iri(name[1:-1], place) if name[0] == "<" else terms.abbreviated(name, place)

    if token["prefix"] is not None:
        return Literal(token["prefix"])
    if token["text"] is not None:
        datatype = node(token["datatype"]) if token["datatype"] else None
        text = re.sub(r'\\(["\\])', r"\1", token["text"])
        return terms.literal(text, token["language"], datatype, place)
    name = token["name"] or ""
    if name.isdecimal():
        return Literal(name)
    if ":" not in name:
        cause = f"this is not valid OWL functional syntax: '{token['token']}' is out of place"
        raise InputError(cause, place)
    return terms.blank(name) if name.startswith("_:") else node(name)


def read_owl_xml(xml: PlainXml, file: str) -> tuple[Construct, dict[str, str]]:
    """The ontology of an OWL/XML document, and its prefixes."""
    if xml.depth > MAX_NESTING:
        raise InputError(_TOO_DEEP, Place(file))
    root, places = xml.tree(file)
    reader = _XmlReader(places, root.get(XML + "base") or root.get("ontologyIRI") or "")
    for element in root.findall("{*}Prefix"):
        reader.prefixes[element.get("name", "")] = element.get("IRI", "")
        root.remove(element)
    names = (root.get(key) for key in ("ontologyIRI", "versionIRI"))
    ontology = Construct("Ontology", places[root])
    ontology.arguments += [reader.iri(name, ontology.place) for name in names if name]
    ontology.arguments += [each for child in root for each in reader.read(child, "Ontology")]
    return ontology, reader.prefixes


class _XmlReader(_Terms):
    def __init__(self, places: dict[ElementTree.Element, Place], base: str) -> None:
        super().__init__()
        self._places, self._base = places, base

    def read(self, element: ElementTree.Element, parent: str) -> list[Construct | Term]:
        name, place = element.tag.rpartition("}")[2], self._places[element]
        text = element.text or ""
        if name == "Literal":
            written = element.get("datatypeIRI")
            datatype = self._relative(written, place) if written else None
            return [self.literal(text, element.get(XML + "lang"), datatype, place)]
        if name == "AnonymousIndividual":
            return [self.blank(element.get("nodeID", ""))]
        if name == "AbbreviatedIRI":
            return [self.abbreviated(text.strip(), place)]
        if name in ("IRI", "Import"):
            iri = self._relative(text.strip(), place)
            return [iri if name == "IRI" else Construct(name, place, [iri])]
        arguments = self._attributes(element, place)
        arguments += [each for child in element for each in self.read(child, name)]
        if name == "FacetRestriction" or (name in ENTITIES and parent != "Declaration"):
            return arguments
        return [Construct(name, place, arguments)]

    def _attributes(self, element: ElementTree.Element, place: Place) -> list[Construct | Term]:
        if iri := element.get("IRI") or element.get("facet"):
            return [self._relative(iri, place)]
        if iri := element.get("abbreviatedIRI"):
            return [self.abbreviated(iri, place)]
        count = element.get("cardinality")
        return [Literal(count.strip())] if count else []

    def _relative(self, iri: str, place: Place) -> NamedNode:
        # Protégé shortens an IRI by cutting the base off its front, whatever is left.
        if not re.match(r"[A-Za-z][\w+.-]*:", iri):
            iri = (self._base.removesuffix("#") if iri.startswith("#") else self._base) + iri
        return self.iri(iri, place)
