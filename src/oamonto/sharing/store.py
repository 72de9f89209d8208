"""A reasoned graph kept in a folder.

The folder holds a manifest and the database that it names. A new graph is written to a new
database, and replacing the manifest is the one step that puts it in place of the old.
"""

import inspect
import json
import math
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import cache
from hashlib import file_digest
from importlib import metadata
from itertools import product
from pathlib import Path
from typing import Any

from pyoxigraph import DefaultGraph, NamedNode, Store

from oamonto.analyses.queries import contradictions
from oamonto.cache import digest, source_stamp
from oamonto.errors import InputError, Place
from oamonto.files import write_atomically
from oamonto.formats.rdf.catalog import CATALOG
from oamonto.graph.facts import Facts
from oamonto.graph.shipped import shipped_ontology
from oamonto.graph.statements import Statements
from oamonto.graph.terms import Node, Value, preferred_text, to_value
from oamonto.hooks.registry import all_hooks
from oamonto.pipeline import Reasoned
from oamonto.progress import announce
from oamonto.reasoning.builtins.registry import ENTRY_POINT_GROUP as BUILTINS

MANIFEST = "oamonto-store.json"

_LOCK = "oamonto-lock"
_DATABASE = re.compile("graph-[0-9a-f]{16}")

Recipe = dict[str, Any]
"""The files and the options from which a graph is made, as JSON values."""
Build = Callable[[Callable[[], Store]], Reasoned]
"""Reads the files and reasons, in memory or else in the last store on disk that it asks for."""


@dataclass(frozen=True)
class _Manifest:
    database: str
    recipe: Recipe
    software: str
    inputs: dict[str, str]
    """A digest of each file that was read or looked for, by its path."""
    base: str
    prefixes: dict[str, str]
    warnings: list[str]
    home: str = ""
    """Where the folder was when the graph was made. The first release did not note it."""


class KeptGraph:
    """The graph in a folder, if it holds one yet."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._manifest = _read_manifest(folder)

    @property
    def recipe(self) -> Recipe | None:
        """That of the kept graph. If the folder was copied or moved, with the files beside it."""
        kept, here = self._manifest, self.folder.resolve()
        if kept is None or (home := Path(kept.home or _former_home(kept, here))) == here:
            return kept.recipe if kept else None
        pairs = [(Path(f), _moved(Path(f), home, here)) for f in kept.recipe.get("files", ())]
        copied = [Path(os.path.commonpath([_real(f), home])) for f, new in pairs if new.exists()]
        # A file outside what was copied, such as a company's rules, is still the same file.
        files = [
            new if not copied or any(map(_real(file).is_relative_to, copied)) else file
            for file, new in pairs
        ]
        return kept.recipe | {"files": [str(file) for file in files]}

    @property
    def warnings(self) -> list[str]:
        """What could not be read when the graph was made, and whether it contradicts itself."""
        return self._manifest.warnings if self._manifest else []

    @property
    def database(self) -> Path:
        if self._manifest is None:
            raise self._error("this folder holds no stored graph; name the product's files too")
        return self.folder / self._manifest.database

    def is_current(self, recipe: Recipe) -> bool:
        """Whether making the graph again by this recipe would give the same one."""
        kept = self._manifest
        if kept is None or kept.recipe != recipe or kept.software != _software():
            return False
        if any(_fingerprint(Path(path)) != then for path, then in kept.inputs.items()):
            return False
        try:
            Store.read_only(str(self.database))
        except (OSError, RuntimeError):
            return False
        return True

    def facts(self) -> Facts:
        """The graph, for queries. Nothing is read from disk until it is asked for."""
        asserted, database = Statements(), self.database
        if self._manifest:
            asserted.base, asserted.prefixes = self._manifest.base, self._manifest.prefixes
        try:
            return _FactsOnDisk(Store.read_only(str(database)), asserted)
        except (OSError, RuntimeError) as error:
            raise self._error(f"the graph cannot be opened: {error}") from None

    def rebuild(self, recipe: Recipe, build: Build) -> None:
        """Make the graph again. Whenever this fails or is killed, the old graph stays."""
        try:
            with self._locked():
                self._sweep()
                try:
                    if not self.is_current(recipe):  # another process may just have made it
                        self._write(recipe, build)
                finally:
                    self._sweep()
        except OSError as error:
            raise self._error(f"cannot be written: {error.strerror or error}") from None

    def _write(self, recipe: Recipe, build: Build) -> None:
        started, names = time.time_ns(), list[str]()

        def new_store() -> Store:
            names.append(f"graph-{secrets.token_hex(8)}")
            return Store(self.folder / names[-1])

        reasoned = build(new_store)
        facts, warnings = reasoned.facts, contradictions(reasoned)
        announce("writing the graph to disk")
        store, asserted = facts.store, facts.asserted
        if not names:
            store = new_store()
            store.bulk_extend(facts.store)
        store.flush()
        del store, facts, reasoned  # closes the database, before any reader learns its name
        inputs = {str(path): _fingerprint(path, started) for path in _watched(asserted)}
        warnings += [f"{gap.message} {gap.remedy}" for gap in asserted.omissions]
        manifest = _Manifest(
            names[-1],
            recipe,
            _software(),
            inputs,
            asserted.base,
            asserted.prefixes,
            warnings,
            str(self.folder.resolve()),
        )
        write_atomically(self.folder / MANIFEST, json.dumps(asdict(manifest), indent=1))

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """An empty database is the lock: it works on every system, and ends with its process."""
        self.folder.mkdir(parents=True, exist_ok=True)
        names = {path.name for path in self.folder.iterdir() if not path.name.startswith(".")}
        if names and names.isdisjoint((MANIFEST, _LOCK)):
            raise self._error("this folder holds other files; give --store a new or empty one")
        lock = None
        while lock is None:
            try:
                lock = Store(self.folder / _LOCK)
            except OSError as error:
                if not re.search(r"(?i)lock (file|hold)", str(error)):
                    raise
                announce("waiting for another process that writes this store")
                time.sleep(0.2)
        try:
            yield
        finally:
            del lock

    def _sweep(self) -> None:
        """Remove every database but the one that the manifest on disk names."""
        self._manifest = _read_manifest(self.folder)
        if self._manifest is None and (self.folder / MANIFEST).exists():
            return
        kept = self._manifest.database if self._manifest else None
        for path in self.folder.iterdir():
            if _DATABASE.fullmatch(path.name) and path.name != kept:
                shutil.rmtree(path, ignore_errors=True)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, Place(str(self.folder)))


class _FactsOnDisk(Facts):
    def values(self, node: Node, prop: NamedNode) -> list[Value]:
        """Looked up, since an index of all names would cost more than most queries do."""
        quads = self.store.quads_for_pattern(node, prop, None, DefaultGraph())
        return sorted((to_value(quad.object) for quad in quads), key=str)

    def _naming(self, node: Node, prop: NamedNode) -> str | None:
        quads = self.store.quads_for_pattern(node, prop, None, DefaultGraph())
        return preferred_text(quad.object for quad in quads)


def _read_manifest(folder: Path) -> _Manifest | None:
    with suppress(OSError, ValueError, TypeError):
        manifest = _Manifest(**json.loads((folder / MANIFEST).read_bytes()))
        tables = (manifest.recipe, manifest.inputs, manifest.prefixes)
        if _DATABASE.fullmatch(manifest.database) and all(type(t) is dict for t in tables):
            return manifest
    return None


def _moved(file: Path, home: Path, here: Path) -> Path:
    """The path that lies to `here` as a file does to `home`."""
    try:
        return Path(os.path.normpath(here / os.path.relpath(_real(file), home)))
    except ValueError:  # on another drive
        return file


def _real(file: Path) -> Path:
    return file.parent.resolve() / file.name


def _former_home(kept: _Manifest, here: Path) -> Path:
    """The store beside the named files of which this one is a copy, or else this one."""
    for file in kept.recipe.get("files", ())[:1]:
        for above, there in product(here.parents, _real(Path(file)).parents):
            other = _read_manifest(home := there / here.relative_to(above))
            if other and other.recipe == kept.recipe and _moved(Path(file), home, here).exists():
                return home
    return here


def _watched(asserted: Statements) -> list[Path]:
    """The inputs, and what decides which files an import or a link leads to."""
    files = [path.absolute() for path in asserted.files]
    folders = list(dict.fromkeys(path.parent for path in files))
    return (
        files + [folder / CATALOG for folder in folders] + (folders if asserted.omissions else [])
    )


def _fingerprint(path: Path, read_at: int | None = None) -> str:
    """A digest of a file or of a folder's names; a random one if what was read is not known."""
    try:
        if path.is_dir():
            return digest(sorted(each.name for each in path.iterdir()))
        was_changed = path.stat().st_ctime_ns > (read_at or math.inf)
        if was_changed or not path.is_file():
            return secrets.token_hex(8)
        with path.open("rb") as stream:
            return file_digest(stream, "sha256").hexdigest()
    except OSError:
        return "missing"


def _software() -> str:
    """A digest of this package's code, ontology and rules, and of the user's own code."""
    own = [hook for hook in all_hooks() if not hook.is_shipped]
    sources = (getattr(inspect.getmodule(hook.function), "__file__", None) for hook in own)
    files = (_fingerprint(Path(source)) for source in sources if source)
    builtins = metadata.entry_points(group=BUILTINS)
    versions = sorted(f"{each.value} {each.dist and each.dist.version}" for each in builtins)
    return digest([_shipped(), *(hook.name for hook in own), *files, *versions])


@cache
def _shipped() -> str:
    return digest([source_stamp(), *(path.read_bytes() for path in shipped_ontology().files)])
