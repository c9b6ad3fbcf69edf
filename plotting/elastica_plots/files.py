"""CSV in the dialect of `elastica run`, and writes that never leave half a file."""

import codecs
import csv
import io
import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

# A spreadsheet would take text that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "'", "\t", "\r")
_RESTORE = "Run the config again to restore the file."


class Row:
    """One line of a CSV file. An empty or absent number is NaN."""

    def __init__(self, cells: dict[str, str], file: Path) -> None:
        self.cells = cells
        self.file = file

    def text(self, column: str) -> str:
        return self.cells.get(column, "").removeprefix("'")

    def number(self, column: str) -> float:
        try:
            return float(self.text(column) or math.nan)
        except ValueError:
            problem = f"column '{column}' holds '{self.text(column)}', which is not a number"
            raise ValueError(f"{self.file}: {problem}. {_RESTORE}") from None


def read_text(file: Path) -> str:
    """The text of a file in UTF-8 or UTF-16."""
    try:
        content = file.read_bytes()
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return content.decode("utf-16" if wide else "utf-8-sig")
    except OSError as error:
        raise ValueError(f"{file}: {error.strerror}. {_RESTORE}") from None
    except UnicodeDecodeError:
        raise ValueError(f"{file} is not in UTF-8 or UTF-16. {_RESTORE}") from None


def read_csv(file: Path, required: Sequence[str] = ()) -> list[Row]:
    try:
        lines = [line for line in csv.reader(io.StringIO(read_text(file), newline="")) if line]
    except csv.Error as error:
        raise ValueError(f"{file}: {error}. {_RESTORE}") from None
    header = lines[0] if lines else []
    for column in required:
        if column not in header:
            raise ValueError(f"{file} has no comma-separated column '{column}'. {_RESTORE}")
    for number, line in enumerate(lines, start=1):
        if len(line) != len(header):
            problem = f"row {number} has {len(line)} cells, not {len(header)}"
            raise ValueError(f"{file}: {problem}. {_RESTORE}")
    return [Row(dict(zip(header, line, strict=True)), file) for line in lines[1:]]


def _cell(value: str | float) -> str:
    if isinstance(value, str):
        return "'" + value if value.startswith(_FORMULA_STARTS) else value
    return "" if math.isnan(value) else str(value)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[str | float]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([header, *([_cell(value) for value in row] for row in rows)])
    return text.getvalue()


def write_file(file: Path, content: str | bytes) -> Path:
    temporary = file.with_name(f".{file.name}.{os.getpid()}.tmp")
    try:
        temporary.write_bytes(content.encode() if isinstance(content, str) else content)
        temporary.replace(file)
    except OSError as error:
        raise OSError(f"cannot write {file}: {error.strerror}") from None
    finally:
        temporary.unlink(missing_ok=True)
    return file
