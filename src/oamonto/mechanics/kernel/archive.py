"""Named arrays as bytes, for the workers' pipes and the disk cache. Reading them runs no code."""

import json
import math
import os
import time
import zlib
from contextlib import suppress
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import IO, TypeAlias

import numpy as np

from oamonto.cache import digest, folder

Arrays: TypeAlias = dict[str, np.ndarray]

MAX_CACHE_BYTES = 2 * 1024**3
"""A model takes about four times the size of its file."""


def as_array(text: str | bytes) -> np.ndarray:
    return np.frombuffer(text.encode() if isinstance(text, str) else text, np.uint8)


def as_text(array: np.ndarray) -> str:
    return array.tobytes().decode(errors="replace")


def write(arrays: Arrays, stream: IO[bytes]) -> None:
    contents = {name: each.tobytes() for name, each in arrays.items()}
    head = [(n, a.dtype.str, a.shape, zlib.crc32(contents[n])) for n, a in arrays.items()]
    stream.write(b"".join([json.dumps(head).encode(), b"\n", *contents.values()]))
    stream.flush()


def read(stream: IO[bytes]) -> Arrays:
    """Raises ValueError if the stream is cut off or damaged."""
    arrays = {}
    try:
        for name, kind, shape, checksum in json.loads(stream.readline()):
            content = stream.read(math.prod(shape) * np.dtype(kind).itemsize)
            if zlib.crc32(content) != checksum:
                raise ValueError("the checksum differs")
            arrays[name] = np.frombuffer(content, kind).reshape(shape)
    except (TypeError, OverflowError, MemoryError) as error:
        raise ValueError(error) from None
    return arrays


def recall(key: str) -> Arrays | None:
    """What was kept under a key, unless it is missing or damaged."""
    with suppress(OSError, ValueError), (entry := entry_of(key)).open("rb") as stream:
        arrays = read(stream)
        with suppress(OSError):
            os.utime(entry)
        if as_text(arrays.pop("contents", as_array("?"))) == _contents(arrays):
            return arrays
    return None


def keep(key: str, arrays: Arrays) -> None:
    keep_at(entry_of(key), arrays)


def keep_at(entry: Path, arrays: Arrays) -> bool:
    """Whether it could be written. A folder that cannot be only makes runs slower."""
    draft = entry.with_suffix(f".{os.urandom(4).hex()}.tmp")
    with suppress(OSError):
        with _created(draft) as stream:
            write({**arrays, "contents": as_array(_contents(arrays))}, stream)
        draft.replace(entry)
        return True
    return False


def _created(path: Path) -> IO[bytes]:
    try:
        return path.open("xb")
    except FileNotFoundError:
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("xb")


def trim_now_and_then() -> None:
    """Looking at every entry takes a while, so a process does it once a minute at most."""
    _trim_once(int(time.monotonic() // 60))


@lru_cache(maxsize=1)
def _trim_once(minute: int) -> None:
    trim()


def trim() -> None:
    """Delete the entries that were used longest ago, until the rest are within the limit."""
    with suppress(OSError):
        entries = [(each.stat(), each) for each in (folder() / "geometry").iterdir()]
        room = MAX_CACHE_BYTES
        for status, entry in sorted(entries, key=lambda each: -each[0].st_mtime):
            if (room := room - max(status.st_size, 4096)) < 0:
                entry.unlink(missing_ok=True)


def _contents(arrays: Arrays) -> str:
    """The header once more, this time under a checksum."""
    return repr([(name, each.dtype.str, each.shape) for name, each in arrays.items()])


def entry_of(key: str) -> Path:
    return folder() / f"geometry/{digest([_stamp(), key])[:40]}.arrays"


@cache
def _stamp() -> str:
    """Changes with the code that the workers run, and with the libraries that they run it on."""
    here = Path(__file__).parent
    sources = [(here / name).read_bytes() for name in ("occt.py", "closing.py", "refining.py")]
    libraries = (find_spec(name) for name in ("OCP", "manifold3d"))
    homes = {
        Path(each.origin).parents[n] for each in libraries if each and each.origin for n in (0, 1)
    }
    installed = (
        home.glob(f"{name}*-info") for home in homes for name in ("cadquery_ocp", "manifold3d")
    )
    return digest([*sources, *sorted(path.name for paths in installed for path in paths)])
