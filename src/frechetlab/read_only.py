"""The base of every result that is read by name."""

from collections.abc import Iterator
from typing import Any, NoReturn, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class ReadOnlyDict(dict[Key, Value]):
    """A real dict, because pandas takes any other mapping for a list of its keys."""

    # Released with these signatures, which dict's own methods lack.
    def __getitem__(self, name: Key) -> Value:
        return super().__getitem__(name)

    def __iter__(self) -> Iterator[Key]:
        return super().__iter__()

    def __len__(self) -> int:
        return super().__len__()

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(f"{type(self).__name__} cannot be changed; take a copy with dict().")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        # By default a dict is unpickled by setting its items one at a time.
        return _rebuilt, (type(self), dict(self)), vars(self)


def _rebuilt(kind: type[dict[Any, Any]], items: dict[Any, Any]) -> dict[Any, Any]:
    result = dict.__new__(kind)
    dict.update(result, items)
    return result
