"""From an xlsx file to the text of one sheet, with a tab between cells."""

import io
import re
import warnings
import zipfile
from typing import Any

from hydropersist.records.messages import RecordError, Refusal, listing, quote
from hydropersist.records.readers.table import MAX_BYTES, MAX_CELLS, check_size, position

_TWO_NUMBERS = re.compile(r"(?m)^(?>(?:.*?\t)??-?\d).*?\t-?\d")
_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def sheet_text(content: bytes, wanted: str | None) -> tuple[str, list[str]]:
    """The sheet asked for, or else the only visible one with a table, and notes."""
    import openpyxl  # A tenth of a second that readers of text files need not wait.

    try:
        notes = _inspect_archive(content)
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, never about values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            titles = [sheet.title for sheet in book.worksheets]
            if wanted is not None:
                return _text(book.worksheets[position(titles, wanted, "sheet")]), notes
            texts = {sheet.title: _text(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except RecordError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl share no base class.
        raise RecordError(f"a damaged or incomplete xlsx or zip file ({error}): save it again") from error
    filled = [title for title, text in texts.items() if text.strip()]
    # A cover page or a sheet of notes has at most one row with two numbers.
    tables = [title for title in filled if len(_TWO_NUMBERS.findall(texts[title])) > 1] or filled
    if len(tables) > 1:
        raise Refusal(f"there are several sheets ({listing(tables)})", "sheet", tables)
    if len(filled) > 1:
        notes.append(f"Read sheet {quote(tables[0])}, the only one with a table.")
    return texts[tables[0]] if tables else "", notes


def cell_text(value: object) -> str:
    """A typed value as text that can be read back in only one way.

    The exponent keeps the number 1.234 apart from the text 1.234, which may mean 1234.

    >>> cell_text(1.234), cell_text(1990.0), cell_text(None)
    ('1.234e0', '1990', '')
    """
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        return f"{text}e0" if "." in text and "e" not in text else text
    return " ".join(str(value).split())


def _inspect_archive(content: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise RecordError("this is an OpenDocument or xlsb file: save it as xlsx or CSV")
        if "xl/workbook.xml" not in names:
            raise RecordError(f"this is a zip archive of {listing(names) or 'nothing'}: unpack it first")
        check_size(sum(part.file_size for part in archive.infolist()), 2 * MAX_BYTES, "unpacked bytes")
        if any(_UNCALCULATED.search(archive.read(name)) for name in names if "worksheets/" in name):
            return ["Some formulas have no stored result and read as blanks: open and save the workbook."]
    return []


def _text(sheet: Any) -> str:
    sheet.reset_dimensions()  # Some programs declare a smaller range than they fill.
    lines, total = [], 0
    for values in sheet.iter_rows(values_only=True):
        total += len(values) + 1
        check_size(total, MAX_CELLS, "cells")
        lines.append("\t".join(map(cell_text, values)) + "\n")
    return "".join(lines)
