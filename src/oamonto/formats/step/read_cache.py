"""All that was read from a STEP file, kept in the cache for the next question about that file.

This imports little, since a file that was met before needs none of the readers.
"""

import sys
from contextlib import suppress
from functools import cache, partial
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from pyoxigraph import Literal, NamedNode

from oamonto.cache import digest, source_stamp
from oamonto.files import read_bytes
from oamonto.formats.options import Depth, ReadOptions
from oamonto.mechanics.geometry.bodies import ExactBody, PlacedBody
from oamonto.mechanics.geometry.solids import Solid
from oamonto.mechanics.kernel import archive
from oamonto.mechanics.kernel.packing import Spellings, pack, unpack
from oamonto.model.builder import Builder

if TYPE_CHECKING:
    from oamonto.formats.step.structure import Structure

LEAST_BYTES, MOST_BYTES = 100_000, 10_000_000
"""A smaller file is soon read. Keeping a larger one would slow its first check by more than it is
worth, since that keeps all cores busy."""

_datatype = cache(NamedNode)
_SPELLINGS: Spellings = {
    NamedNode: (attrgetter("value"), NamedNode),
    Literal: (
        attrgetter("value", "datatype.value", "language"),
        lambda said: Literal(said[0], datatype=_datatype(said[1]), language=said[2]),
    ),
    type(Path()): (str, Path),
}


def read(
    path: Path, builder: Builder, options: ReadOptions, parsed: dict[Path, "Structure"]
) -> None:
    """As `reader.read`, from the cache if the same file was read first, and in the same way."""
    is_first = builder.statements.files == [path] and not builder.statements.subjects()
    is_suited = path.is_file() and LEAST_BYTES <= path.stat().st_size <= MOST_BYTES
    if options.depth is Depth.STRUCTURE or not (is_first and is_suited):
        _read(path, builder, options, parsed)
        return
    way = repr([source_stamp(), np.__version__, sys.version, options.gap, vars(builder.growth)])
    content = parsed[path].main.digest if path in parsed else digest([read_bytes(path)])
    if not _recall(digest([way, content]), builder):
        _read(path, builder, options, parsed)
        # Files that it links to could change by themselves.
        if len(parsed[path].models) == 1:
            _keep(digest([way, parsed[path].main.digest]), builder)


def _read(
    path: Path, builder: Builder, options: ReadOptions, parsed: dict[Path, "Structure"]
) -> None:
    from oamonto.formats.step import reader

    reader.read(path, builder, options, parsed)


def _holders(builder: Builder) -> list[tuple[object, tuple[str, ...]]]:
    """What a reader fills, each with the attributes that are kept otherwise, or are not its own."""
    return [
        (builder, ("statements", "names", "growth")),
        (builder.statements, ("solids", "named_files")),
        (builder.names, ()),
        (builder.growth, ()),
    ]


def _keep(key: str, builder: Builder) -> None:
    states = [
        {name: value for name, value in vars(holder).items() if name not in apart}
        for holder, apart in _holders(builder)
    ]
    solids = {name: _as_values(solid) for name, solid in builder.statements.solids.items()}
    archive.keep(key, pack((states, solids), _SPELLINGS))
    archive.trim_now_and_then()


def _recall(key: str, builder: Builder) -> bool:
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        if kept := archive.recall(key):
            states, solids = unpack(kept, _SPELLINGS)
            builder.statements.solids = {name: _solid(*each) for name, each in solids.items()}
            for (holder, _), state in zip(_holders(builder), states, strict=True):
                vars(holder).update(state)
            return True
    return False


def _as_values(solid: Solid) -> tuple[Any, ...]:
    exact = {each.body: None for each in solid.bodies}
    numbers = {body: number for number, body in enumerate(exact)}
    placed = [(numbers[each.body], each.frame) for each in solid.bodies]
    read = [(body.step, body.faces, body.frame) for body in exact]
    return solid.with_bodies(()), read, placed


def _solid(bare: Solid, exact: list[Any], placed: list[Any]) -> Solid:
    bodies = [ExactBody(partial(tuple, step), own, frame) for step, own, frame in exact]
    return bare.with_bodies(tuple(PlacedBody(bodies[number], frame) for number, frame in placed))
