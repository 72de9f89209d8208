"""Calling a function for many cases: once for each, on all cores, and kept in the cache."""

import io
import sys
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, TypeVar

import numpy as np

from oamonto.cache import digest, source_stamp
from oamonto.mechanics.kernel import archive, workers
from oamonto.mechanics.kernel.archive import Arrays, as_array, as_text
from oamonto.mechanics.kernel.packing import pack, unpack
from oamonto.mechanics.kernel.processes import cores
from oamonto.progress import announce

T = TypeVar("T")

_BATCH_SECONDS = 0.1
"""Cases go to a worker in batches of at least this much, which outweighs sending them."""
_BATCHES_PER_CORE = 16
"""Enough that the cores finish together. Each batch sends again the solids that it needs."""


@dataclass(frozen=True, eq=False)
class Case:
    """The arguments of one call, in values that can be packed."""

    arguments: tuple[Any, ...]
    seconds: float
    """A guess of its work, by which the cases are shared out."""
    is_cheap_to_send: bool = False
    """Whether its arguments are few values, such as a text, and not a solid's many faces."""


def results(
    function: Callable[..., T], cases: Mapping[str, Case], doing: str
) -> Generator[tuple[str, T], None, None]:
    """Each case's key and result, as they become known. A key must stand for all its arguments.

    The function is one at the top of a module, and depends on nothing but its arguments and the
    package's code. A fresh result is packed and unpacked too, so it equals a kept one.
    """
    name, code = _name(function), code_key(function)
    missing: list[str] = []
    done = 0
    for key in cases:
        announce(f"{doing}: {done} of {len(cases)}")
        if kept := recalled(code + key):
            done += 1
            yield key, kept[0]
        else:
            missing.append(key)
    errands = {
        workers.Errand(
            partial(_request, name, [cases[key].arguments for key in batch]),
            sum(cases[key].seconds for key in batch),
            cases[batch[0]].is_cheap_to_send,
        ): batch
        for batch in _batches(missing, cases)
    }
    with closing(workers.share(list(errands))) as shared:
        for errand in shared:
            # What a worker did not take, or failed on, is done here, where any error is raised.
            answers = _answers(errand.answer or {})
            for key in errands[errand]:
                packed = next(answers, None) or pack(function(*cases[key].arguments))
                archive.keep(code + key, packed)
                announce(f"{doing}: {(done := done + 1)} of {len(cases)}")
                yield key, unpack(packed)
            errand.answer = None
    if missing:
        archive.trim_now_and_then()


def code_key(function: Callable[..., Any]) -> str:
    """The part of a key that stands for a function, and for all the code that it may run."""
    return digest([source_stamp(), np.__version__, sys.version, _name(function)])


def answer(request: Arrays) -> Arrays:
    """A worker's side of a batch."""
    stream = io.BytesIO()
    for result in called(request):
        archive.write(pack(result), stream)
    return {"results": as_array(stream.getvalue())}


def first_try(function: Callable[..., Arrays], *arguments: Any) -> Arrays:
    """A call to add to a request to the kernel, which is then asked only if that gives nothing."""
    return _request(_name(function), [arguments])


def called(request: Arrays) -> Iterator[Any]:
    """What a request's function gives for each of its cases."""
    module, _, name = as_text(request["function"]).partition(":")
    function = getattr(import_module(module), name)
    if as_text(request["code"]) != source_stamp():
        raise ValueError("the package was changed while it ran")
    for arguments in unpack(archive.read(io.BytesIO(request["cases"].tobytes()))):
        yield function(*arguments)


def _name(function: Callable[..., Any]) -> str:
    return f"{function.__module__}:{function.__name__}"


def _request(name: str, arguments: list[tuple[Any, ...]]) -> Arrays:
    archive.write(pack(arguments), stream := io.BytesIO())
    said = {"task": "cases", "function": name, "code": source_stamp()}
    return {"cases": as_array(stream.getvalue())} | {k: as_array(v) for k, v in said.items()}


def _answers(answer: Arrays) -> Iterator[Arrays]:
    stream = io.BytesIO(content := answer["results"].tobytes() if "results" in answer else b"")
    while stream.tell() < len(content):
        yield archive.read(stream)


def recalled(key: str) -> list[Any]:
    """What is kept under a key, as a list of one, or an empty list."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        return [unpack(kept)] if (kept := archive.recall(key)) else []
    return []


def _batches(keys: Sequence[str], cases: Mapping[str, Case]) -> Iterator[list[str]]:
    whole = sum(cases[key].seconds for key in keys)
    enough = max(_BATCH_SECONDS, whole / (_BATCHES_PER_CORE * cores()))
    batch, seconds = [], 0.0
    for key in keys:
        batch.append(key)
        if (seconds := seconds + cases[key].seconds) >= enough or key == keys[-1]:
            yield batch
            batch, seconds = [], 0.0
