"""What a user can say about a file when its content leaves room for doubt."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from combrpca.errors import warn

DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}


@dataclass(frozen=True)
class ReadOptions:
    """How a file is to be read. None leaves a choice to the reader.

    Attributes
    ----------
    encoding
        The encoding of a text file that has no byte-order mark.
    delimiter
        One character, or "tab", "semicolon", "pipe", "comma" or "space".
    decimal
        The decimal mark.
    header
        Whether the first row holds column names.
    skip_rows, skip_last
        Lines to leave out at the top, and filled rows to leave out at the end.
    labels
        Columns that hold no data, by name or by number from 1. `()` says that there is no index.
    sheet
        The sheet of a workbook, by name or by number from 1.
    transpose
        Whether the vectors of a basis are its columns.
    count_from
        The number that a family file gives to the first element.
    note
        Called with a line on each choice that the reader made and a user should know of.
    prefix
        How the flags of a command line begin, if messages are to name those and not these fields.
    sets_as
        How a family file writes a set: by its "elements", with separators between them; as
        "digits", an element each; or as a row of an "incidence" matrix.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal["point", "comma"] | None = None
    header: bool | None = None
    skip_rows: int = 0
    skip_last: int | None = None
    labels: tuple[str, ...] | None = None
    sheet: str | None = None
    transpose: bool | None = None
    count_from: int = 1
    note: Callable[[str], None] = warn
    prefix: str | None = None
    sets_as: Literal["elements", "digits", "incidence"] | None = None

    def spell(self, field: str, value: Any = None) -> str:
        """An option for a message, as its reader would write it.

        >>> ReadOptions().spell("labels", ("1",)), ReadOptions(prefix="--").spell("header", False)
        ("ReadOptions(labels=('1',))", '--no-header')
        """
        if self.prefix is None:
            return f"ReadOptions({field}={'...' if value is None else repr(value)})"
        flag = self.prefix + "no-" * (value is False) + field.replace("_", "-")
        if value is None or isinstance(value, bool):
            return flag
        return f"{flag} {(','.join(value) or 'none') if isinstance(value, tuple) else value}"

    def either(self, field: str, *values: Any) -> str:
        return " or ".join(self.spell(field, value) for value in values)
