"""Python's values as the library's options. The library checks their ranges."""
from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, SupportsIndex

import numpy as np

from ._errors import InputError

Numbers = float | Iterable[float]
Text = str | Numbers
Texts = Text | Iterable[Text] | Mapping[Any, Text]
FilePath = str | os.PathLike[str]
Selection = Iterable[SupportsIndex | Iterable[SupportsIndex]]
Options = list[tuple[str, str]]

KEY_LIMIT = 2**32  # the library's indices have 32 bits


def refusal(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name.replace('-', '_')} needs {wanted}, not {value!r:.60}")


def items_of(value: Any) -> list[Any]:
    """A single value counts as a list of one."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | bytes) else [value]


def spelled(name: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise refusal(name, "a number", value)
    return str(int(value)) if isinstance(value, Integral) else repr(float(value))


def joined(name: str, value: object) -> str:
    return ",".join(item if isinstance(item, str) else spelled(name, item) for item in items_of(value))


def flag(name: str, value: object) -> Options:
    if not isinstance(value, bool | np.bool_):
        raise refusal(name, "True or False", value)
    return [(name, "true" if value else "false")]


def number(name: str, value: object) -> Options:
    return [] if value is None else [(name, spelled(name, value))]


def numbers(name: str, value: object) -> Options:
    return [] if value is None else [(name, ",".join(spelled(name, item) for item in items_of(value)))]


def has_unit(value: object) -> bool:
    return isinstance(value, str) and value.removesuffix("^3")[-1:].isalpha()


def length(name: str, value: object) -> Options:
    """A number, or a text such as "8nm"."""
    return text(name, value) if has_unit(value) else number(name, value)


def lengths(name: str, value: object) -> Options:
    return text(name, value) if has_unit(value) else numbers(name, value)


def text(name: str, value: object) -> Options:
    return [] if value is None else [(name, joined(name, value))]


def path(name: str, value: object) -> Options:
    if value is not None and not isinstance(value, str | os.PathLike):
        raise refusal(name, "the path of a file", value)
    return [] if value is None else [(name, os.fsdecode(value))]


def texts(name: str, value: object) -> Options:
    """An option that may be repeated. A dictionary stands for KEY=VALUE."""
    if isinstance(value, Mapping):
        return [(name, f"{joined(name, key)}={joined(name, item)}") for key, item in value.items()]
    return [] if value is None else [(name, joined(name, item)) for item in items_of(value)]


def lists(name: str, value: object) -> Options:
    """Like texts, where each value is a list or a point, so that [1, 2, 3] is one value and not three."""
    if value is None or isinstance(value, Mapping):
        return texts(name, value)
    items = items_of(value)
    is_flat = all(isinstance(item, Real) or (isinstance(item, str) and "," not in item) for item in items)
    return texts(name, [items] if items and is_flat else items)


def keys_of(simplex: object) -> list[int]:
    """A simplex is given by the indices of its points, and a vertex also by its index alone."""
    keys = items_of(simplex)
    if not all(isinstance(key, Integral) and not isinstance(key, bool) for key in keys):
        raise refusal("a simplex", "the indices of its points", simplex)
    return [operator.index(key) for key in keys]


def simplices(selection: Selection) -> list[list[int]]:
    names = [keys_of(simplex) for simplex in items_of(selection)]
    for name in names:
        if not all(0 <= key < KEY_LIMIT for key in name):
            raise InputError(f"this mesh has no simplex ({', '.join(map(str, name))})")
    return names
