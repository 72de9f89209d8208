"""Which table a `--column` is meant for, of a bill of materials and a catalogue."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from oamonto.formats.bom.words import FIELDS
from oamonto.formats.catalogue.ignoring import columns_headed
from oamonto.formats.catalogue.mappings import read_kinds
from oamonto.formats.loader import Format, format_of
from oamonto.formats.tables import read_sheets

_IN_A_CATALOGUE = {"manufacturer": "maker"}


def share_columns(
    columns: Mapping[str, str], files: Sequence[Path], sources: Sequence[Path]
) -> tuple[dict[str, str], dict[str, str]]:
    """Those for the product's files, and those for the sources of candidates.

    A meaning that both know goes to each that has the header, and else to the sources.
    """
    files, sources = (
        [p for p in each if format_of(p) is Format.SHEET] for each in (files, sources)
    )
    if not (columns and files and sources):
        return dict(columns), dict(columns)
    listed = {name for kind in read_kinds() for name in kind.columns}
    ours, theirs = dict[str, str](), dict[str, str]()
    for name, header in columns.items():
        is_bom = any(name == field.name for field in FIELDS)
        there = _IN_A_CATALOGUE.get(name, name)
        if is_bom and (there not in listed or _has(files, header)):
            ours[name] = header
        if name not in ours or (there in listed and _has(sources, header)):
            theirs[there] = header
    return ours, theirs


def _has(paths: Sequence[Path], header: str) -> bool:
    return any(columns_headed(sheet, header) for path in paths for sheet in read_sheets(path, None))
