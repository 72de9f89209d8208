"""Formulas of sizes, such as `acos((a + c) / (e - c))`. They are parsed, and never run as code."""

import ast
import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from oamonto.mechanics.frames import Matrix, Vector
from oamonto.mechanics.precision import HUGE, LARGEST_TYPED, NOISE

MAX_LENGTH = 2000
CONSTANTS = {"pi": math.pi, "deg": math.pi / 180}

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_UNARY: dict[str, Callable[..., Any]] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "exp": np.exp,
    "ln": np.log,
}
_MANY: dict[str, Callable[..., Any]] = {"hypot": np.hypot, "min": np.minimum, "max": np.maximum}
FUNCTIONS = (*_UNARY, "atan2", *_MANY)
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
    "atan2": np.arctan2,
    **_UNARY,
    **_MANY,
}


@dataclass(frozen=True, slots=True)
class _Measure:
    """What a value measures: a power of length, or an angle. `number` is that of a bare one."""

    length: float = 0
    angle: bool = False
    number: float | None = None


@dataclass(frozen=True, slots=True)
class _Step:
    """Pushes a number or a symbol's sizes, or applies an operation to the last `arity` values."""

    what: str | float
    arity: int = 0


@dataclass(frozen=True)
class Formula:
    """A formula in postfix order. Called with sizes, a row for each of `symbols`."""

    symbols: tuple[str, ...]
    steps: tuple[_Step, ...]

    def __call__(self, sizes: Matrix) -> Vector:
        known: dict[str | float, Any] = {**dict(zip(self.symbols, sizes, strict=True))}
        values: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if not step.arity:
                    values.append(known.get(step.what, CONSTANTS.get(str(step.what), step.what)))
                    continue
                operation, operands = _OPERATIONS[str(step.what)], values[-step.arity :]
                result = operation(*operands) if step.arity == 1 else reduce(operation, operands)
                values[-step.arity :] = [result]
        return np.where(np.abs(values[0]) < HUGE, values[0], np.nan)


def formula_unit(formula: Formula, angular: Sequence[bool]) -> str:
    """`mm`, `rad`, or nothing for any other result, given which symbols are angles.

    Raises ValueError where unlike things are added, or a bare number stands for an angle.
    """
    kinds = dict(zip(formula.symbols, angular, strict=True))
    values: list[_Measure] = []
    for step in formula.steps:
        if step.arity:
            values[-step.arity :] = [_measure(str(step.what), values[-step.arity :])]
        elif isinstance(step.what, float):
            values.append(_Measure(number=step.what))
        else:
            is_angle = kinds.get(step.what, True)
            values.append(_Measure(length=0 if is_angle else 1, angle=is_angle))
    return "rad" if values[0].angle else "mm" if abs(values[0].length - 1) < NOISE else ""


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Formula:
    """Raises ValueError unless it is arithmetic of names, numbers and `FUNCTIONS`."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"a formula has at most {MAX_LENGTH:,} characters")
    plain = " ".join(text.translate(str.maketrans("−×·", "-**")).replace("^", "**").split())
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(plain.replace("°", "*deg").replace("#", "?"), mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise ValueError(f"'{text[:80]}' is not a formula such as 2 * a + sqrt(b)") from None
    steps, waiting = [], [tree.body]
    while waiting:
        step, operands = _step(waiting.pop())
        steps += [step] if step else []
        waiting += operands
    steps.reverse()
    names = (step.what for step in steps if isinstance(step.what, str) and not step.arity)
    symbols = tuple(name for name in dict.fromkeys(names) if name not in CONSTANTS)
    if not symbols:
        raise ValueError(f"'{text[:80]}' has no member in it")
    return Formula(symbols, tuple(steps))


def _step(node: ast.expr) -> tuple[_Step | None, list[ast.expr]]:
    match node:
        case ast.Name(name):
            return _Step(name), []
        case ast.Constant(int() | float() as n) if (
            not isinstance(n, bool) and abs(n) <= LARGEST_TYPED
        ):
            return _Step(float(n)), []
        case ast.UnaryOp(ast.UAdd(), operand):
            return None, [operand]
        case ast.UnaryOp(ast.USub(), operand):
            return _Step("negate", 1), [operand]
        case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
            return _Step(_OPERATORS[type(operator)], 2), [left, right]
        case ast.Call(ast.Name(name), operands, []) if name in FUNCTIONS:
            count = len(operands)
            if not (count == 1 if name in _UNARY else count == 2 if name == "atan2" else count > 1):
                raise ValueError(f"{name} does not take {count} values; decimals take a point")
            return _Step(name, count), operands
        case ast.Call(ast.Name(name)) if name not in FUNCTIONS:
            raise ValueError(f"'{name}' is not one of the functions {', '.join(FUNCTIONS)}")
    raise ValueError("a formula has only members' names, numbers, + - * / ^ and functions")


def _measure(operation: str, values: list[_Measure]) -> _Measure:
    first, last = values[0], values[-1]
    if operation in ("sin", "cos", "tan"):
        if not first.angle and (first.length or first.number):
            raise ValueError(f"{operation} takes an angle; write a fixed one as 30*deg")
        return _Measure()
    if operation in ("asin", "acos", "atan", "exp", "ln"):
        if first.length:
            raise ValueError(f"{operation} takes a ratio, not a length")
        return _Measure(angle=operation.startswith("a"))
    if all(value.number is not None for value in values) and operation != "atan2":
        numbers = [value.number for value in values]
        with np.errstate(all="ignore"):
            function = _OPERATIONS[operation]
            number = reduce(function, numbers) if len(numbers) > 1 else function(*numbers)
        return _Measure(number=float(number or 0))
    if operation in ("*", "/"):
        length = first.length + (last.length if operation == "*" else -last.length)
        one_angle = first.angle != last.angle and not (last.angle and operation == "/")
        return _Measure(length, one_angle and not length)
    if operation in ("^", "sqrt"):
        power = 0.5 if operation == "sqrt" else last.number
        if power is None and first.length:
            raise ValueError("the power of a length must be a number")
        return _Measure(first.length * (power or 0))
    return _Measure(angle=True) if (alike := _alike(values)) and operation == "atan2" else alike


def _alike(values: list[_Measure]) -> _Measure:
    """The measure of a sum. A bare number beside a length is in mm."""
    measured = [value for value in values if value.number is None] or [_Measure()]
    if len({round(value.length, 9) for value in measured}) > 1:
        raise ValueError("it adds or compares unlike things, such as a length and an angle")
    is_angle = any(value.angle for value in measured)
    if is_angle and any(value.number for value in values):
        raise ValueError("it adds a bare number to an angle; write a fixed angle as 30*deg")
    return _Measure(measured[0].length, is_angle)
