"""The dates, times and durations of XML Schema, with exact seconds and any year."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction

DAY = 86_400
STORE_PLACES = 18
"""The decimal places with which SPARQL in the store can still compute."""

_DAYS_IN_400_YEARS = 146_097
_YEAR = r"(?P<year>-?[0-9]{4,12})"
_MONTH, _DAY = r"(?P<month>[0-9]{2})", r"(?P<day>[0-9]{2})"
_CLOCK = r"(?P<hour>[0-9]{2}):(?P<minute>[0-9]{2}):(?P<second>[0-9]{2}(\.[0-9]+)?)"
MOMENT_KINDS = {
    "dateTime": f"{_YEAR}-{_MONTH}-{_DAY}T{_CLOCK}",
    "date": f"{_YEAR}-{_MONTH}-{_DAY}",
    "time": _CLOCK,
}
_ZONE = r"Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00)"
_DURATION = (
    r"(-)?P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]+)?)S)?)?"
)


def decimal_text(number: Fraction, *, in_full: bool = False) -> str:
    """A fraction to 18 decimal places, or in full if that is asked for and its digits end.

    A number so small that 18 places would leave it under ten digits keeps sixteen.
    """
    places = number.denominator.bit_length()
    if number and (not in_full or 10**places % number.denominator):
        zeros = len(str(number.denominator // abs(number.numerator))) - 1
        places = STORE_PLACES if zeros < 9 and not in_full else zeros + (34 if in_full else 16)
    whole, rest = divmod(round(abs(number) * 10**places), 10**places)
    decimals = str(rest).zfill(places).rstrip("0")
    return f"{'-' if number < 0 else ''}{whole}{'.' if decimals else ''}{decimals}"


def read_zone(text: str) -> int | None:
    """Minutes ahead of UTC, for `Z` or `+01:00`; None for no text."""
    if not text:
        return None
    if not re.fullmatch(_ZONE, text):
        raise ValueError(f"'{text}' is not a time zone")
    return 0 if text == "Z" else int(f"{text[0]}1") * (int(text[1:3]) * 60 + int(text[4:]))


def _day_number(year: int, month: int, day: int) -> int:
    # The calendar repeats every 400 years, which takes any year into the range of `date`.
    cycles, year_in_cycle = divmod(year - 1, 400)
    return cycles * _DAYS_IN_400_YEARS + date(year_in_cycle + 1, month, day).toordinal() - 1


def _civil(day_number: int) -> tuple[int, int, int]:
    cycles, day_in_cycle = divmod(day_number, _DAYS_IN_400_YEARS)
    day = date.fromordinal(day_in_cycle + 1)
    return day.year + 400 * cycles, day.month, day.day


@dataclass(frozen=True, slots=True)
class Duration:
    """So many months and seconds, both of one sign."""

    months: int
    seconds: Fraction
    kind: str = field(default="duration", compare=False)

    @staticmethod
    def reader(kind: str) -> Callable[[str], "Duration"]:
        def read(text: str) -> Duration:
            match = re.fullmatch(_DURATION, text.strip())
            if not match:
                raise ValueError(text)
            years, months, days, hours, minutes, seconds = (
                Fraction(group or "0") for group in match.groups()[1:]
            )
            sign = -1 if match[1] else 1
            total = days * DAY + hours * 3600 + minutes * 60 + seconds
            return Duration(sign * int(years * 12 + months), sign * total, kind)

        return read

    def __neg__(self) -> "Duration":
        return Duration(-self.months, -self.seconds, self.kind)

    def __str__(self) -> str:
        days, rest = divmod(abs(self.seconds), DAY)
        years, months = divmod(abs(self.months), 12)
        amounts: list[int | Fraction] = [
            years,
            months,
            days,
            rest // 3600,
            rest // 60 % 60,
            rest % 60,
        ]
        pieces = [
            f"{decimal_text(Fraction(amount))}{letter}" if amount else ""
            for amount, letter in zip(amounts, "YMDHMS", strict=True)
        ]
        text = f"{''.join(pieces[:3])}T{''.join(pieces[3:])}".removesuffix("T")
        sign = "-" if self.months < 0 or self.seconds < 0 else ""
        return f"{sign}P{text or ('0M' if self.kind == 'yearMonthDuration' else 'T0S')}"


@dataclass(frozen=True, slots=True, eq=False)
class Moment:
    """A dateTime, date or time. Without a zone it compares as if in UTC."""

    kind: str
    clock: Fraction
    """Seconds on the local clock since the start of year 1, or of the day for a time."""
    zone: int | None

    @staticmethod
    def of(
        kind: str,
        zone: int | None,
        year: int = 1,
        month: int = 1,
        day: int = 1,
        hour: int = 0,
        minute: int = 0,
        second: Fraction | int = 0,
    ) -> "Moment":
        """The moment with these fields. Raises ValueError if the calendar has none."""
        in_day = hour * 3600 + minute * 60 + Fraction(second)
        if not (hour >= 0 and 0 <= minute < 60 and 0 <= second < 60 and in_day <= DAY):
            raise ValueError("the time of day is out of range")
        return Moment(kind, Fraction(0), zone).shifted(_day_number(year, month, day) * DAY + in_day)

    @staticmethod
    def reader(kind: str) -> Callable[[str], "Moment"]:
        def read(text: str) -> Moment:
            match = re.fullmatch(f"{MOMENT_KINDS[kind]}(?P<zone>{_ZONE})?", text.strip())
            if not match:
                raise ValueError(text)
            fields = match.groupdict()
            zone, second = read_zone(fields.pop("zone")), Fraction(fields.pop("second", 0))
            whole = {name: int(digits) for name, digits in fields.items()}
            return Moment.of(kind, zone, second=second, **whole)

        return read

    @property
    def instant(self) -> Fraction:
        """Seconds in UTC."""
        return self.clock - 60 * (self.zone or 0)

    @property
    def day(self) -> tuple[int, int, int]:
        """Year, month and day."""
        return _civil(self.clock // DAY)

    @property
    def time(self) -> tuple[int, int, Fraction]:
        """Hour, minute and second."""
        return self.clock % DAY // 3600, self.clock // 60 % 60, self.clock % 60

    @property
    def zone_text(self) -> str:
        if not self.zone:
            return "" if self.zone is None else "Z"
        hours, minutes = divmod(abs(self.zone), 60)
        return f"{'-' if self.zone < 0 else '+'}{hours:02}:{minutes:02}"

    def shifted(self, seconds: Fraction) -> "Moment":
        """So much later. A time wraps round midnight, and a date keeps only its day."""
        clock = self.clock + seconds
        if self.kind != "dateTime":
            clock = clock % DAY if self.kind == "time" else clock - clock % DAY
        return replace(self, clock=clock)

    def plus(self, duration: Duration) -> "Moment":
        """Months first, with the day held to the end of a shorter month; then seconds."""
        year, month, day = self.day
        year, month = divmod(year * 12 + month - 1 + duration.months, 12)
        first = _day_number(year, month + 1, 1)
        last = _day_number(year + (month + 1) // 12, (month + 1) % 12 + 1, 1) - 1
        days = min(first + day - 1, last) - math.floor(self.clock / DAY)
        return self.shifted(days * DAY + duration.seconds)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Moment) and (self.kind, self.instant) == (
            other.kind,
            other.instant,
        )

    def __hash__(self) -> int:
        return hash(self.instant)

    def __str__(self) -> str:
        (year, month, day), (hour, minute, second) = self.day, self.time
        on = f"{'-' if year < 0 else ''}{abs(year):04}-{month:02}-{day:02}"
        at = f"{hour:02}:{minute:02}:{'0' if second < 10 else ''}{decimal_text(second)}"
        return {"date": on, "time": at}.get(self.kind, f"{on}T{at}") + self.zone_text
