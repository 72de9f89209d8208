"""A read-only SPARQL endpoint with a query page, on the Oxigraph server."""

import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryFile
from threading import Thread
from typing import IO

from oamonto.errors import InputError
from oamonto.sharing.gateway import Gateway

QUERY_SECONDS = 600


@dataclass(frozen=True)
class RunningServer:
    url: str
    process: "subprocess.Popen[bytes]"
    log: IO[bytes]

    def wait(self) -> None:
        """Return when the server is told to stop. Raises InputError if it fails."""
        if self.process.wait() > 0:
            raise self.failure()

    def failure(self) -> InputError:
        self.log.seek(0)
        said = self.log.read().decode(errors="replace").partition("Stack backtrace")[0]
        lines = said.strip().splitlines()
        return InputError(
            f"the Oxigraph server stopped: {' '.join(lines[-3:]) or 'no reason given'}"
        )


def server_program() -> str:
    """The Oxigraph server: the one installed beside this package, or else one on the PATH."""
    with suppress(metadata.PackageNotFoundError):
        for file in metadata.files("oxigraph") or ():
            if file.name in ("oxigraph", "oxigraph.exe") and Path(file.locate()).is_file():
                return str(Path(file.locate()).resolve())
    if program := shutil.which("oxigraph"):
        return program
    raise InputError('serving needs the Oxigraph server: pip install "oamonto[server]"')


def listen(host: str, port: int) -> socket.socket:
    """A socket that holds the port from here on. Port 0 stands for any free one."""
    if not 0 <= port < 2**16:
        raise InputError(f"a port is a number from 0 to 65535, not {port}")
    try:
        found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda each: each[0])
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError(f"cannot listen on {host}:{port}: {cause}; see --host, --port") from None


@contextmanager
def serving(
    database: Path, listener: socket.socket, prefixes: Mapping[str, str]
) -> Iterator[RunningServer]:
    """Serve an Oxigraph database for the length of a `with` block."""
    host, port = listener.getsockname()[:2]
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    with listen("127.0.0.1", 0) as probe:
        inner = probe.getsockname()[1]
    command = [server_program(), "serve-read-only", f"--location={database}"]
    command += [f"--bind=127.0.0.1:{inner}", f"--timeout-s={QUERY_SECONDS}"]
    with ExitStack() as stack:
        log = stack.enter_context(TemporaryFile())
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        stack.callback(process.wait)
        stack.callback(process.terminate)
        server = RunningServer(f"http://{address}", process, log)
        while not _is_listening(inner):
            if process.poll() is not None:
                raise server.failure()
            time.sleep(0.02)
        gateway = Gateway(listener, inner, prefixes)
        Thread(target=gateway.serve_forever, args=(0.1,), daemon=True).start()
        stack.callback(gateway.shutdown)
        yield server


def _is_listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), timeout=1):
        return True
    return False
