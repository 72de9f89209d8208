"""Parsing the attributes of one instance of a STEP file."""

import math
import re
from collections.abc import Callable

from oamonto.formats.step.records import Attribute, Entity, Typed
from oamonto.formats.step.scanning import BLANK, COMMENT
from oamonto.formats.step.strings import unescape

MAX_LIST_DEPTH = 64

_BEFORE_BODY = re.compile(rb"\d++" + BLANK + rb"=")
NUMBER = rb"-?\d{1,30}+(?>\.\d*+)?+(?>E[+-]?0?\d\d?+)?+"
# A spline's list of points or of knots is one token.
_TOKEN = re.compile(
    rb"\( *+#\d{1,18}+(?> *+, *+#\d{1,18}+)++ *+\)|"
    rb"\( *+" + NUMBER + rb"(?> *+, *+" + NUMBER + rb")++ *+\)|"
    rb"[(),;$*]|#\d{1,18}|[+-]?(?:\d++\.?\d*+|\.\d++)(?:[Ee][+-]?\d++)?|(?>'[^']*+')++"
    rb'|\.\w++\.|!?\w++|"\w*+"|' + COMMENT + rb"|\S"
)
# Most topology and geometry is a name, perhaps a list of references, and plain values. That needs
# no parser.
_PLAIN = rb"(?:#\d{1,18}|[$*]|\.[TF]\.|-?\d{1,30}\.\d*+(?:E[+-]?\d\d?)?)"
_FLAT = re.compile(
    rb"\d++ *+= *+\w++ *+\( *+'([\w ]*+)'"
    rb"(?: *+, *+\( *+(#\d{1,18}(?> *+, *+#\d{1,18})*+) *+\))?"
    rb"((?> *+, *+" + _PLAIN + rb")*+) *+\) *+;"
)
_CONSTANTS: dict[bytes, Attribute] = {b"$": None, b"*": None, b".T.": "T", b".F.": "F"}


class AttributeParser:
    """`entity` gives the instance of a number, and `decode` the text of a string's bytes."""

    def __init__(self, entity: Callable[[int], Entity], decode: Callable[[bytes], str]) -> None:
        self._entity, self._decode = entity, decode

    def parse(self, data: bytes, start: int, end: int, kind: str) -> dict[str, list[Attribute]]:
        """The attributes by type, of an instance whose first type is `kind`. Raises ValueError."""
        if flat := _FLAT.match(data, start):
            name, listed, rest = flat.groups()
            values: list[Attribute] = [name.decode()]
            if listed:
                values.append(self._listed(listed))
            for each in rest.replace(b" ", b"").split(b",")[1:]:
                if each[0] == 0x23:  # #
                    values.append(self._entity(int(each[1:])))
                else:
                    values.append(_CONSTANTS[each] if each in _CONSTANTS else float(each))
            return {kind: values}
        match = _BEFORE_BODY.match(data, start)
        assert match
        tokens = _TOKEN.findall(data, match.end(), end - 1)
        if data.find(b"/*", start, end) > 0:
            tokens = [each for each in tokens if not each.startswith(b"/*")]
        return self._parts(tokens)

    def _parts(self, tokens: list[bytes]) -> dict[str, list[Attribute]]:
        is_complex = tokens[0] == b"("
        if is_complex and tokens[-1] != b")":
            raise ValueError("a bracket is not closed")
        values: list[Attribute] = []
        outer: list[tuple[list[Attribute], str | None]] = []
        keyword, due = None, True
        for token in tokens[1:-1] if is_complex else tokens:
            first = token[0]
            if first == 0x2C and not due:  # ,
                due = True
            elif first == 0x29 and outer and keyword is None and not (due and values):  # )
                inner, (values, name) = values, outer.pop()
                one = inner[0] if outer and len(inner) == 1 else inner
                values.append(inner if name is None else Typed(name, one))
                due = not outer
            elif not due or first in b",)" or (keyword and first != 0x28):
                raise ValueError(f"'{shown(token)}' is out of place")
            elif first == 0x28:  # (
                if len(outer) == MAX_LIST_DEPTH:
                    raise ValueError(f"its lists nest deeper than the limit of {MAX_LIST_DEPTH}")
                if len(token) == 1:
                    outer.append((values, keyword))
                    values = []
                else:
                    inner = self._listed(token[1:-1])
                    values.append(inner if keyword is None else Typed(keyword, inner))
                keyword, due = None, len(token) == 1 or not outer
            elif token[:1].isalpha() or first == 0x21:  # !
                keyword = token.decode().upper()
            else:
                values.append(self._value(token))
                due = False
        parts = {v.type: v.value for v in values if isinstance(v, Typed)}
        if outer or keyword or not parts or len(parts) < len(values):
            raise ValueError("a bracket is not closed" if outer else "its brackets are misplaced")
        return {name: value for name, value in parts.items() if isinstance(value, list)}

    def _listed(self, text: bytes) -> list[Attribute]:
        """The values of a list that is known to hold only references, or only numbers."""
        if b"#" in text:
            return [self._entity(int(each)) for each in text.replace(b"#", b"").split(b",")]
        return list(map(float, text.split(b",")))

    def _value(self, token: bytes) -> Attribute:
        first = token[0]
        if first == 0x23 and len(token) > 1:  # #
            return self._entity(int(token[1:]))
        if first == 0x27:  # '
            return unescape(self._decode(token[1:-1]))
        if token in _CONSTANTS:
            return _CONSTANTS[token]
        if first in b'."' and len(token) > 2 and token[-1] == first:
            return token[1:-1].decode().upper()
        try:
            number = float(token)
        except ValueError:
            raise ValueError(f"'{shown(token)}' is not a value") from None
        if not math.isfinite(number):
            raise ValueError(f"{shown(token)} is too large a number")
        return number


def shown(raw: bytes) -> str:
    """The start of some bytes, safe to print in a message."""
    text = "".join(chr(byte) if 32 <= byte < 127 else "?" for byte in raw[:40])
    return text + "..." * (len(raw) > 40)
