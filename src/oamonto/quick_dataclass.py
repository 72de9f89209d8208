"""`dataclass`, for the package's own classes: the standard one, but quick to import.

The standard one compiles up to six methods for each class, which for the hundreds here is a third
of a command's imports. This one shares the code of five, and compiles `__init__` when it is first
called. The result is a true dataclass, for `fields`, `replace` and `asdict`.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, fields
from functools import partial
from operator import attrgetter
from reprlib import recursive_repr
from typing import TYPE_CHECKING, Any

__all__ = ["dataclass"]


def _dataclass(cls: Any = None, /, *, frozen: bool = False, eq: bool = True, **rare: bool) -> Any:
    if cls is None:
        return partial(_dataclass, frozen=frozen, eq=eq, **rare)
    if rare or dataclasses.is_dataclass(cls):
        return dataclasses.dataclass(cls, frozen=frozen, eq=eq, **rare)
    cls.__doc__ = cls.__doc__ or cls.__name__  # or one would be made from the signature
    dataclasses.dataclass(cls, init=False, repr=False, eq=False)
    said = cls.__dataclass_params__
    said.init, said.repr, said.eq, said.frozen = True, True, eq, frozen
    methods: dict[str, object] = {"__init__": _LateInit(cls, frozen), "__repr__": _repr}
    if frozen:
        methods |= _guards(cls)
    if eq:
        methods |= _comparisons(cls, frozen)
    own = {name for name, value in vars(cls).items() if value is not None}
    for name in methods.keys() - own:
        setattr(cls, name, methods[name])
    return cls


if TYPE_CHECKING:
    from dataclasses import dataclass
else:
    dataclass = _dataclass


class _LateInit:
    """Stands in for `__init__` until that is looked up."""

    def __init__(self, cls: Any, is_frozen: bool) -> None:
        self._cls, self._is_frozen = cls, is_frozen

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        init = self._cls.__init__ = _init(self._cls, self._is_frozen)
        return init.__get__(instance, owner)


def _init(cls: Any, is_frozen: bool) -> Any:
    names: dict[str, Any] = {"__put": object.__setattr__, "__missing": MISSING}
    parameters, lines = ["self"], []
    for each in fields(cls):
        name = parameter = value = each.name
        if each.default_factory is not MISSING:
            names[f"__new_{name}"] = each.default_factory
            parameter = f"{name}=__missing"
            value = f"__new_{name}() if {name} is __missing else {name}"
        elif each.default is not MISSING:
            names[f"__usual_{name}"] = each.default
            parameter = f"{name}=__usual_{name}"
        assert each.init and not each.kw_only
        parameters.append(parameter)
        lines.append(f"__put(self, {name!r}, {value})" if is_frozen else f"self.{name} = {value}")
    lines.append("self.__post_init__()" if hasattr(cls, "__post_init__") else "pass")
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(lines)}", names)
    init = names["__init__"]
    init.__module__, init.__qualname__ = cls.__module__, f"{cls.__qualname__}.__init__"
    init.__annotations__ = {each.name: each.type for each in fields(cls)} | {"return": None}
    return init


@recursive_repr()
def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _guards(cls: Any) -> dict[str, Callable[..., None]]:
    def guard(change: Callable[..., None], verb: str) -> Callable[..., None]:
        def unless_frozen(self: object, name: str, *value: object) -> None:
            if type(self) is cls or name in cls.__dataclass_fields__:
                raise FrozenInstanceError(f"cannot {verb} field {name!r}")
            change(self, name, *value)

        return unless_frozen

    return {
        "__setattr__": guard(object.__setattr__, "assign to"),
        "__delattr__": guard(object.__delattr__, "delete"),
    }


def _comparisons(cls: Any, is_frozen: bool) -> dict[str, object]:
    names = [each.name for each in fields(cls) if each.compare]

    def of_few(self: object) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in names)

    values = attrgetter(*names) if len(names) > 1 else of_few

    def equals(self: object, other: object) -> Any:
        return values(self) == values(other) if type(other) is type(self) else NotImplemented

    return {"__eq__": equals, "__hash__": (lambda self: hash(values(self))) if is_frozen else None}
