"""A dict that refuses changes, which would rewrite a widget's history behind its back."""

from typing import Any, NoReturn, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class Frozen(dict[_Key, _Value]):
    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(
            "An analysis cannot be changed in place. Use dataclasses.replace, or widget.annotate."
        )

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Frozen, (dict(self),)
