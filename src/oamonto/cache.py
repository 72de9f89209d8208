"""A disk cache for what does not change between runs, such as the compiled ontology.

An entry is JSON, so reading it runs no code. Its key covers its inputs and the source that
made it, and a checksum covers its content. Whatever is missing or damaged is built again.
"""

import hashlib
import io
import json
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import TypeVar, cast

from oamonto.errors import InputError
from oamonto.files import write_atomically

T = TypeVar("T")

_ENTRIES_KEPT = 8
_COMPILERS = ("graph", "reasoning", "validation")
"""The packages whose results are kept here."""


def cached(name: str, key_parts: Iterable[str | bytes], build: Callable[[], T]) -> T:
    """The JSON-able value that `build` makes from `key_parts`. Tuples come back as lists."""
    entry = folder() / f"{name}-{digest([source_stamp(*_COMPILERS), *key_parts])[:32]}.json"
    with suppress(OSError, ValueError):
        checksum, _, content = entry.read_bytes().partition(b"\n")
        if checksum.strip().decode() == digest([content]):
            return cast(T, json.loads(content))
    text = json.dumps(build())
    with suppress(OSError, InputError):  # a read-only home folder only makes runs slower
        write_atomically(entry, f"{digest([text])}\n{text}")
        entries = sorted(entry.parent.glob(f"{name}-*.json"), key=lambda p: p.stat().st_mtime)
        for old in entries[:-_ENTRIES_KEPT]:
            old.unlink()
    return cast(T, json.loads(text))


def digest(parts: Iterable[str | bytes]) -> str:
    """A SHA-256 over a sequence of texts."""
    hasher = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        hasher.update(len(data).to_bytes(8, "big"))
        hasher.update(data)
    return hasher.hexdigest()


@cache
def source_stamp(*packages: str) -> str:
    """A digest that changes with this package's code, or with its top modules and `packages`."""
    top = str(Path(__file__).parent)
    if not packages:
        return _stamp_of(top)
    modules = (each for each in _listing(top) if each.is_file())
    return digest([*map(_source, modules), *(_stamp_of(f"{top}/{name}") for name in packages)])


@cache
def _stamp_of(package: str) -> str:
    return digest(_stamp_of(e.path) if e.is_dir() else _source(e) for e in _listing(package))


def _listing(package: str) -> list[os.DirEntry[str]]:
    """Its modules, tables and packages. `pathlib` takes longer to find them than to read them."""
    with os.scandir(package) as entries:
        found = [e for e in entries if e.name.endswith((".py", ".csv", ".yaml")) or e.is_dir()]
    return sorted((e for e in found if e.name != "__pycache__"), key=attrgetter("name"))


def _source(module: os.DirEntry[str]) -> bytes:
    with io.FileIO(module) as stream:
        return stream.readall()


def folder() -> Path:
    return _folder(os.environ.get("OAMONTO_CACHE"))


@cache
def _folder(chosen: str | None) -> Path:
    if chosen:
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("oamonto")
