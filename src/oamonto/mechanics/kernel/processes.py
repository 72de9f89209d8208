"""Starting and ending the workers. They are subprocesses, so a user's script needs no main guard.

OpenCASCADE takes most of a second to load. So on Linux one process, the nursery, loads it and
forks each worker in a few milliseconds. Elsewhere forking is missing or unsafe, and each worker
is a program of its own.
"""

import atexit
import os
import socket
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

FORKS = sys.platform == "linux"
NURSERY = "nursery"
LOAD_KERNEL, FORK = b"k", b"f"
"""What a nursery can be told. With the second comes the socket that the worker is to serve."""

_COMMAND = ("-P", "-m", "oamonto.mechanics.kernel.serving")
_BUFFER_BYTES = 1 << 20


@dataclass(eq=False)
class Worker:
    """The two ends of a worker. It sends a line when it is ready, and ends when they close."""

    requests: IO[bytes]
    answers: IO[bytes]

    def close(self) -> None:
        for stream in (self.requests, self.answers):
            with suppress(OSError):
                stream.close()


class Processes:
    """The nursery, or else the workers' programs."""

    def __init__(self) -> None:
        self.running: list[subprocess.Popen[bytes]] = []
        self._nursery: socket.socket | None = None

    def load_kernel(self) -> None:
        """Have OpenCASCADE loaded for the workers that start from now on."""
        if FORKS:
            self._tell(LOAD_KERNEL)

    def start(self) -> Worker:
        """Raises OSError if the system refuses."""
        if not FORKS:
            process = self._run(subprocess.PIPE, subprocess.PIPE)
            assert process.stdin and process.stdout
            return Worker(process.stdin, process.stdout)
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self._tell(FORK, theirs.fileno())
            return Worker(ours.makefile("wb"), ours.makefile("rb"))

    def end(self) -> None:
        """End them at once. A nursery that has workers ignores the signal, and ends them first."""
        if self._nursery:
            with suppress(OSError), self._nursery:
                self._nursery.shutdown(socket.SHUT_RDWR)
        for process in self.running:
            process.terminate()
        for process in self.running:
            process.wait()
        self.running, self._nursery = [], None

    def _tell(self, word: bytes, *descriptors: int) -> None:
        if self._nursery and self.running[0].poll() is not None:
            self.end()
        if not self._nursery:
            ours, theirs = socket.socketpair()
            with theirs:
                self._run(theirs.fileno(), subprocess.DEVNULL, NURSERY)
            self._nursery = ours
        socket.send_fds(self._nursery, [word], descriptors)

    def _run(self, stdin: int, stdout: int, *arguments: str) -> "subprocess.Popen[bytes]":
        path = os.pathsep.join(each for each in sys.path if each and isinstance(each, str))
        process = subprocess.Popen(
            [sys.executable, *_COMMAND, *arguments],
            bufsize=_BUFFER_BYTES,
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the caller, which then ends the workers
        )
        self.running = [*(each for each in self.running if each.poll() is None), process]
        return process


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


OURS = Processes()
atexit.register(OURS.end)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: Processes.__init__(OURS))
