"""Telling a file's format, and reading any mix of files into one set of statements."""

import re
from collections.abc import Iterable
from dataclasses import replace
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING

from oamonto.errors import InputError, Place
from oamonto.files import keeping_texts, read_head, read_text
from oamonto.formats.options import STEP_SUFFIXES, Depth, ReadOptions
from oamonto.graph.gc_tuning import seldom_collecting
from oamonto.graph.statements import UNNAMED_BASE, Omission, RuleText, Statements
from oamonto.graph.terms import Node
from oamonto.model.builder import Builder
from oamonto.model.rdf_names import adopt
from oamonto.progress import announce

if TYPE_CHECKING:
    from oamonto.formats.step.structure import Structure


class Format(Enum):
    PRODUCT_FILE = auto()
    RULES = auto()
    RDF = auto()
    STEP = auto()
    URDF = auto()
    SHEET = auto()


_SUFFIXES = {
    Format.PRODUCT_FILE: ".yaml .yml",
    Format.RULES: ".swrl",
    Format.RDF: ".ttl .owl .rdf .nt .jsonld .owx .ofn .omn .n3",
    Format.STEP: " ".join(STEP_SUFFIXES),
    Format.URDF: ".urdf .xacro",
    Format.SHEET: ".csv .tsv .xlsx .xlsm .xls .ods",
}
_BY_SUFFIX = {suffix: form for form, words in _SUFFIXES.items() for suffix in words.split()}
_BY_CONTENT = {
    Format.STEP: r"\A\s*ISO-10303-21",
    Format.URDF: r"<robot[\s>]",
    Format.RDF: r'<rdf:RDF|<Ontology|"@(context|id|graph)"|^\s*(@prefix|PREFIX|Prefix[(:]|<http)',
    Format.PRODUCT_FILE: r'^[{\s]*"?(product|parts)"?\s*:',
    Format.RULES: r"\)\s*(->|→)",
    Format.SHEET: r"\A\s*.*[\t;,].*\n(.*\n)*?.*[\t;,]",
}
_NATIVE_CAD = (
    r"\.(sldasm|sldprt|iam|ipt|catproduct|catpart|asm|prt|par|f3[dz]|fcstd|x_[tb]|jt|ige?s|stl)"
)
_IMPORTED = (Format.STEP, Format.URDF, Format.SHEET)


def format_of(path: Path) -> Format:
    """A file's format, by its suffix or else by how it starts."""
    if known := _BY_SUFFIX.get(path.suffix.lower()):
        return known
    head = read_head(path)
    for form, sign in _BY_CONTENT.items():
        if "\0" not in head and re.search(sign, head, re.MULTILINE):
            return form
    if re.fullmatch(_NATIVE_CAD, path.suffix.lower()):
        cause = "this CAD format is not read; export the model as STEP, best as AP242"
        raise InputError(cause, Place(str(path)))
    raise InputError(
        "the format is not recognised; oamonto reads product files (.yaml), RDF and OWL "
        "(.ttl, .owl), rules (.swrl), STEP (.step), URDF (.urdf) and sheets (.csv, .xlsx)",
        Place(str(path)),
    )


def load_statements(paths: Iterable[Path], options: ReadOptions | None = None) -> Statements:
    """All that the files assert. CAD files and lists come first, so that others can amend them."""
    return Sources(paths, options or ReadOptions()).statements(Depth.FACES)


class Sources:
    """The files of a product. STEP files and their overlays are read from the disk only once."""

    def __init__(self, paths: Iterable[Path], options: ReadOptions) -> None:
        self.formats = {path: format_of(path) for path in {p.resolve(): p for p in paths}.values()}
        self.options = options
        self.sizes: dict[Path, int] = {}
        self.structures: dict[Path, Structure] = {}
        self._texts: dict[Path, str] = {}

    def statements(self, depth: Depth) -> Statements:
        with keeping_texts(self._texts):
            return _load(self, replace(self.options, depth=depth))

    def without_geometry(self) -> Statements | None:
        """The parts of STEP files as their overlays amend them, where that needs no faces."""
        if set(self.formats.values()) - {Format.PRODUCT_FILE} != {Format.STEP}:
            return None
        try:
            return self.statements(Depth.STRUCTURE)
        except InputError as error:
            # An overlay may name a feature or a connection that only the faces show.
            if error.place and self.formats.get(Path(error.place.file)) is Format.STEP:
                raise
            return None


@seldom_collecting()
def _load(sources: Sources, options: ReadOptions) -> Statements:
    formats = sources.formats
    builder, bases, listed = Builder(), list[str](), list[Node]()
    statements = builder.statements
    statements.named_files = list(formats)

    def add(path: Path) -> None:
        announce(f"reading {path.name}")
        statements.files.append(path)
        form = formats.get(path) or format_of(path)
        size = sources.sizes.setdefault(path, path.stat().st_size if path.is_file() else 0)
        builder.growth.admit(str(path), size)
        earlier = len(builder.names.all("design"))
        _read(path, form, builder, options, sources)
        if form in (Format.STEP, Format.SHEET):
            listed.extend(builder.names.all("design")[earlier:])
        if form is Format.RDF and builder.root is None and statements.base != UNNAMED_BASE:
            # `:` stands for the product, not for an extension that happens to be named first.
            bases.append(statements.base)
            statements.base = UNNAMED_BASE

    for path in sorted(formats, key=lambda path: formats[path] not in _IMPORTED):
        add(path)
    if Format.RDF in formats.values():
        from oamonto.formats.rdf.imports import open_imports, resolve_imports

        resolve_imports(statements, add)
        statements.omissions += [
            Omission("unresolved-import", each.target.value, each.message, each.remedy, each.place)
            for each in open_imports(statements)
        ]
    if listed:
        from oamonto.formats.standard_parts import read_names

        read_names(builder, listed)
    if statements.base == UNNAMED_BASE and bases:
        statements.base = bases[0]
    statements.files = list(dict.fromkeys(statements.files))
    return statements


def _read(
    path: Path, form: Format, builder: Builder, options: ReadOptions, sources: Sources
) -> None:
    # Each reader is imported when it is needed: together they would double the start-up time.
    match form:
        case Format.PRODUCT_FILE:
            from oamonto.formats.product_file.reader import read

            read(path, builder)
        case Format.RULES:
            builder.statements.rule_texts.append(RuleText(read_text(path), str(path)))
        case Format.RDF:
            from oamonto.formats.rdf.reader import read as read_rdf

            read_rdf(path, builder)
            adopt(builder)
        case Format.STEP:
            from oamonto.formats.step.read_cache import read as read_step

            read_step(path, builder, options, sources.structures)
        case Format.URDF:
            from oamonto.formats.urdf import read as read_urdf

            read_urdf(path, builder)
        case Format.SHEET:
            from oamonto.formats.sheets import read as read_sheet

            read_sheet(path, builder, options)
