"""The strings of a STEP file, and their escapes."""

import re
from contextlib import suppress

_ESCAPE = re.compile(
    r"\\X2\\(?P<wide>(?>[0-9A-Fa-f]{4})*+)(?:\\X0\\|\Z)"
    r"|\\X4\\(?P<widest>(?>[0-9A-Fa-f]{8})*+)(?:\\X0\\|\Z)"
    r"|\\X\\(?P<byte>[0-9A-Fa-f]{2})"
    r"|\\S\\(?P<upper>[ -~\x01])"
    r"|\\P(?P<page>[A-I])\\"
    r"|(?P<layout>\\[NF]\\)"
    r"|\\\\"
)
_MASK = "\x01"
# The apostrophes after \S\, and the start of the next attribute if they end the string.
_SHIFTED_QUOTE = re.compile(rb"\\S\\'('*+)(?=(\s*+(?:\)\s*+[;,)]|,\s*+['(#$*.]))?)")


def with_quotes_masked(data: bytes) -> bytes:
    r"""A file's text, as long as before, in which the apostrophe of `\S\'` ends no string.

    The standard has that apostrophe stand alone. Some exporters double it like any other.
    """

    def masked(match: re.Match[bytes]) -> bytes:
        is_alone = len(match[1]) % 2 == bool(match[2])
        return b"\\S\\" + _MASK.encode() + match[1] if is_alone else match[0]

    return _SHIFTED_QUOTE.sub(masked, data) if b"\\" in data else data


def unescape(text: str) -> str:
    r"""What a string means, given what stands between its quotes: `\X2\00E9\X0\` is `é`."""
    text = text.replace("''", "'")
    if "\\" not in text:
        return text
    page = "iso8859-1"

    def meaning(match: re.Match[str]) -> str:
        nonlocal page
        match match.lastgroup:
            case "wide":
                return bytes.fromhex(match["wide"]).decode("utf-16-be", "replace")
            case "widest":
                return bytes.fromhex(match["widest"]).decode("utf-32-be", "replace")
            case "byte":
                return chr(int(match["byte"], 16))
            case "upper":
                code = ord(match["upper"].replace(_MASK, "'")) + 128
                return bytes([code]).decode(page, "replace")
            case "layout":
                return ""
            case "page":
                page = f"iso8859-{ord(match['page']) - ord('A') + 1}"
                return ""
        return "\\"

    meant = _ESCAPE.sub(meaning, text)
    if "\\X\\" in text:  # Some exporters escape each byte of UTF-8.
        with suppress(UnicodeError):
            return meant.encode("latin-1").decode()
    return meant
