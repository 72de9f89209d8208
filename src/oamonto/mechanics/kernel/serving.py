"""What runs in the workers, and in the nursery that forks them."""

import faulthandler
import gc
import os
import signal
import socket
import sys
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import NoReturn

from oamonto.mechanics.kernel import archive
from oamonto.mechanics.kernel.archive import Arrays, as_array, as_text
from oamonto.mechanics.kernel.processes import LOAD_KERNEL, NURSERY

_OBJECTS_PER_COLLECTION = 200_000
"""Modules and faces are many small objects without cycles, which Python need not keep scanning."""


def serve() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    if NURSERY in sys.argv:
        _fork_workers()
    answers = os.dup(1)
    os.dup2(2, 1)  # OpenCASCADE prints its remarks
    _work(0, answers)


def _fork_workers() -> NoReturn:
    """Obey the caller until it hangs up, or is gone. Then end the workers."""
    workers, caller = [], socket.socket(fileno=0)
    try:
        while (message := socket.recv_fds(caller, 1, 1))[0]:
            if message[0] == LOAD_KERNEL:
                with suppress(ImportError):  # a worker says so
                    _kernel()
            for line in message[1]:
                signal.signal(signal.SIGTERM, signal.SIG_IGN)
                gc.freeze()
                if not (worker := os.fork()):
                    signal.signal(signal.SIGTERM, signal.SIG_DFL)
                    os.dup2(2, 0)
                    _work(line, line)
                workers.append(worker)
                os.close(line)
    finally:
        for worker in workers:
            os.kill(worker, signal.SIGKILL)
        for worker in workers:
            os.waitpid(worker, 0)
        os._exit(0)


def _work(reading: int, writing: int) -> NoReturn:
    """Answer requests until there are no more."""
    try:
        requests, answers = os.fdopen(reading, "rb"), os.fdopen(writing, "wb")
        os.write(writing, b"\n")
        while requests.peek(1):
            answer = _answer(request := archive.read(requests))
            # A short answer spares the caller, whose threads wait for each other's every read.
            entry = Path(os.fsdecode(request["entry"].tobytes())) if "entry" in request else None
            is_kept = entry and "unavailable" not in answer and archive.keep_at(entry, answer)
            archive.write({"kept": as_array("")} if is_kept else answer, answers)
    finally:
        os._exit(0)


def _kernel() -> ModuleType:
    return import_module("oamonto.mechanics.kernel.occt")


def _cases() -> ModuleType:
    return import_module("oamonto.mechanics.kernel.cases")


def _answer(request: Arrays) -> Arrays:
    if as_text(request["task"]) == "cases":
        with suppress(Exception):  # the caller then does the work itself, and meets the error
            return dict(_cases().answer(request))
        return {}
    # This timer needs no lock that a hung kernel holds, and works even if the caller is gone.
    start_timer = partial(
        faulthandler.dump_traceback_later, float(as_text(request["seconds"])), exit=True
    )
    try:
        if "function" in request:
            start_timer()
            with suppress(Exception):  # the kernel may yet manage
                if found := next(_cases().called(request)):
                    return dict(found)
            faulthandler.cancel_dump_traceback_later()
        tasks = _kernel().TASKS
        start_timer()
        return dict(tasks[as_text(request["task"])](request))
    except ImportError as error:
        return {"unavailable": as_array(str(error))}
    except MemoryError:
        raise
    except Exception as error:  # OpenCASCADE's errors have no common base
        return {"problem": as_array(f"OpenCASCADE failed on it ({error or type(error).__name__})")}
    finally:
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    serve()
