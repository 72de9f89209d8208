"""Which hooks there are: those shipped, those of installed packages, and those made in code."""

import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TypeAlias, TypeVar, overload

from oamonto.graph.facts import Facts
from oamonto.graph.terms import Fact
from oamonto.plugins import installed

HookFunction: TypeAlias = Callable[[Facts], Iterable[Fact]]
F = TypeVar("F", bound=HookFunction)

ENTRY_POINT_GROUP = "oamonto.hooks"
_AFTER_SHIPPED = 100


@dataclass(frozen=True)
class Hook:
    function: HookFunction
    order: int = _AFTER_SHIPPED
    needs_meshes: bool = False

    @property
    def name(self) -> str:
        return getattr(self.function, "__name__", type(self.function).__name__).replace("_", "-")

    @property
    def is_shipped(self) -> bool:
        return self.function.__module__.startswith("oamonto.")


# By module and name, so that a notebook cell that runs twice registers its hook once.
_registered: dict[tuple[str, str], Hook] = {}


@overload
def hook(function: F, /) -> F: ...
@overload
def hook(*, order: int = ..., needs_meshes: bool = ...) -> Callable[[F], F]: ...
def hook(
    function: F | None = None, /, *, order: int = _AFTER_SHIPPED, needs_meshes: bool = False
) -> F | Callable[[F], F]:
    """Register a function that takes `Facts` and yields `(subject, property, value)`.

    It runs for every product that is reasoned about from here on, after hooks of lower `order`,
    and again whenever something that it read has changed. One that `needs_meshes` of STEP
    solids is left out of `bom`, `motion` and `stacks`, which it would slow down.
    """

    def register(function: F) -> F:
        made = Hook(function, order, needs_meshes)
        _registered[function.__module__, made.name] = made
        return function

    return register(function) if function else register


def all_hooks(extra: Iterable[HookFunction] = ()) -> list[Hook]:
    """The registered hooks and some more, in the order in which they run."""
    _discover()
    return _with(extra)


def added_hooks(extra: Iterable[HookFunction] = ()) -> list[Hook]:
    """Those of `all_hooks` that are not the package's own, which are not imported for this."""
    _discover_installed()
    return [each for each in _with(extra) if not each.is_shipped]


def _with(extra: Iterable[HookFunction]) -> list[Hook]:
    known = {each.function: each for each in _registered.values()}
    known |= {function: Hook(function) for function in extra if function not in known}
    return sorted(known.values(), key=lambda each: each.order)


@cache
def _discover() -> None:
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        import_module(f"{__package__}.{module.name}")
    _discover_installed()


@cache
def _discover_installed() -> None:
    for _, found in installed(ENTRY_POINT_GROUP, "hook"):
        if callable(found) and all(each.function is not found for each in _registered.values()):
            hook(found)
