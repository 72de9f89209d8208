"""HTTP to a SPARQL server, with credentials from the environment."""

import os
import re
from base64 import b64encode
from dataclasses import dataclass
from email.message import Message
from http.client import HTTPException
from urllib import request as urllib
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit

from oamonto.errors import InputError, Place
from oamonto.version import VERSION

USER, PASSWORD, TOKEN = (f"OAMONTO_SPARQL_{name}" for name in ("USER", "PASSWORD", "TOKEN"))
TIMEOUT_SECONDS = 600
MAX_RESPONSE_BYTES = 1024**3

LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Refused(InputError):
    """The server answered, with an error."""

    def __init__(self, cause: str, url: str, status: int) -> None:
        super().__init__(cause, Place(url.partition("?")[0]))
        self.status = status


@dataclass(frozen=True)
class Response:
    headers: Message
    body: bytes


class _NoRedirects(urllib.HTTPRedirectHandler):
    """A redirect would turn a POST into a GET, and take the credentials to another host."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def checked_url(url: str) -> str:
    """The address of a server, ready for a request."""
    try:
        parts = urlsplit(url.strip())
        is_address = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_address = False
    if "@" in url:  # anywhere, since a password may hold a slash or a question mark
        raise InputError(f"keep credentials out of the URL; set {USER} and {PASSWORD}")
    if not is_address:
        shown = url.partition("?")[0]
        raise InputError(f"'{shown}' is not a server's URL, such as http://localhost:7878")
    return parts._replace(path=quote(parts.path, safe="/%:~"), fragment="").geturl()


class Transport:
    """Requests to one server. A password is sent only once the server has asked for it."""

    def __init__(self, url: str) -> None:
        proxies: dict[str, str] | None = {} if urlsplit(url).hostname in LOOPBACK else None
        self._opener = urllib.build_opener(_NoRedirects, urllib.ProxyHandler(proxies))
        self._user, self._password = os.environ.get(USER), os.environ.get(PASSWORD, "")
        self._token = os.environ.get(TOKEN, "").strip()
        if not re.fullmatch("[!-~]*", self._token):
            raise InputError(
                f"{TOKEN} contains a space or another character that a token cannot have"
            )
        self._basic = b64encode(f"{self._user}:{self._password}".encode(errors="replace")).decode()
        self._challenge: str | None = None
        self._passwords = urllib.HTTPPasswordMgr()
        self._digest = urllib.HTTPDigestAuthHandler(self._passwords)

    @property
    def has_user(self) -> bool:
        return bool(self._user)

    def post(self, url: str, body: bytes, content_type: str, accept: str = "*/*") -> Response:
        """Raises Refused for an error status, and InputError if there is no whole answer."""
        headers = {"Content-Type": content_type, "Accept": accept}
        headers["User-Agent"] = f"oamonto/{VERSION}"
        request = urllib.Request(url, body, headers)
        try:
            try:
                return self._send(request)
            except HTTPError as error:
                if error.code != 401 or not self._user or self._token:
                    raise
                offers = error.headers.get_all("WWW-Authenticate", [])
                error.close()
                self._challenge = next((o for o in offers if o.lower().startswith("digest ")), "")
                return self._send(request)
        except HTTPError as error:
            raise Refused(self._explained(error), url, error.code) from None
        except (OSError, HTTPException, UnicodeError) as error:
            reason = getattr(error, "reason", error)
            cause = getattr(reason, "strerror", None) or str(reason) or type(reason).__name__
            place = Place(url.partition("?")[0])
            raise InputError(f"the server gave no complete answer: {cause}", place) from None

    def _send(self, request: urllib.Request) -> Response:
        if authorization := self._authorization(request):
            request.add_unredirected_header("Authorization", authorization)
        with self._opener.open(request, timeout=TIMEOUT_SECONDS) as answer:
            body = bytearray()
            while len(body) <= MAX_RESPONSE_BYTES and (piece := answer.read(1024**2)):
                body += piece
            if len(body) > MAX_RESPONSE_BYTES:
                raise OSError(f"it is over the limit of {MAX_RESPONSE_BYTES / 1024**2:,.0f} MB")
            # Virtuoso marks in these ways an answer that it cut off at its time limit.
            if answer.status == 206 or answer.headers.get("X-SQL-State") == "S1TAT":
                raise OSError("it reached its time limit")
            if answer.length:
                raise OSError("it broke off")
            return Response(answer.headers, bytes(body))

    def _authorization(self, request: urllib.Request) -> str | None:
        if self._token:
            return f"Bearer {self._token}"
        if self._challenge is None or not self._user:
            return None
        if not self._challenge:
            return f"Basic {self._basic}"
        try:
            terms = urllib.parse_keqv_list(urllib.parse_http_list(self._challenge.split(" ", 1)[1]))
            self._passwords.add_password(
                terms["realm"], request.full_url, self._user, self._password
            )
            return f"Digest {self._digest.get_authorization(request, terms)}"
        except (ValueError, LookupError):
            raise OSError("it asks for a kind of digest login that is not supported") from None

    def _without_secrets(self, text: str) -> str:
        """A server may quote the request in its error, and an error may end in a shared log."""
        for secret in filter(None, (self._token, self._basic, self._password)):
            text = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", text)
        return text

    def _explained(self, error: HTTPError) -> str:
        with error:
            try:
                text = error.read(2000).decode(errors="replace")
            except (OSError, HTTPException):
                text = ""
        text = self._without_secrets(text)
        status = f"the server answers {error.code} {error.reason}"
        if error.code == 401 and (self._user or self._token):
            return f"{status}: it does not accept the credentials"
        if error.code == 401:
            return f"{status}; set {USER} and {PASSWORD}, or {TOKEN}"
        if moved := error.headers.get("Location"):
            return f"{status}; if you trust {moved}, give that URL"
        is_page = error.headers.get_content_type() == "text/html"
        said = "" if is_page else text.strip().partition("\n")[0][:300]
        if "No permission" in said and not (self._user or self._token):
            return f"{status}: it gives no permission; set {USER} and {PASSWORD}"
        return f"{status}: {said}" if said else status
