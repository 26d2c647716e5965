"""Names and figures as a script has them: ERROR_CODE_NOT_FOUND is "not_found", and NaN None."""

import math
from collections.abc import Iterable

from google.protobuf.descriptor import EnumDescriptor


def word_of(enum: EnumDescriptor, number: int) -> str:
    """A newer server may send a value that this client has no word for."""
    value = enum.values_by_number.get(number)
    prefix = enum.values[0].name.removesuffix("UNSPECIFIED")
    return str(value.name).removeprefix(prefix).lower() if value else "unknown"


def name_of(enum: EnumDescriptor, word: str) -> str:
    names = {word_of(enum, value.number): value.name for value in enum.values[1:]}
    if word not in names:
        raise ValueError(f"{enum.name.lower()} is {word!r}; need one of {', '.join(names)}")
    return str(names[word])


def unless_nan(value: float) -> float | None:
    return None if math.isnan(value) else value


def listed(names: str | Iterable[str]) -> list[str]:
    """Wherever several are taken, so is one."""
    return [names] if isinstance(names, str) else list(names)
