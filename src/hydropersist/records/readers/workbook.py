"""From an xlsx file to rows of cells, a list for each sheet."""

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from hydropersist.records.readers.limits import MAX_CELLS, MAX_UNPACKED_BYTES, check_size
from hydropersist.records.readers.table import Row, listing, position
from hydropersist.records.record import RecordError

_UNCALCULATED = re.compile(rb'<c (?![^>]*t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_sheets(content: bytes, wanted: str | None) -> tuple[dict[str, list[Row]], list[str]]:
    """The rows of the sheet asked for, or of every visible sheet, and notes."""
    import openpyxl  # A tenth of a second that readers of text files need not wait.

    try:
        notes = _inspect_archive(content)
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, never about values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            if wanted is not None:
                titles = [sheet.title for sheet in book.worksheets]
                sheets = [book.worksheets[position(titles, wanted, "sheet")]]
            return {sheet.title: _rows(sheet) for sheet in sheets}, notes
    except RecordError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl share no base class.
        raise RecordError(f"a damaged or incomplete xlsx or zip file ({error}): save it again") from error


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
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return " ".join(str(value).split())


def _inspect_archive(content: bytes) -> list[str]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "content.xml" in names or "xl/workbook.bin" in names:
            raise RecordError("this is an OpenDocument or xlsb file: save it as xlsx or CSV")
        if "xl/workbook.xml" not in names:
            raise RecordError(f"this is a zip archive of {listing(names) or 'nothing'}: unpack it first")
        check_size(sum(part.file_size for part in archive.infolist()), MAX_UNPACKED_BYTES, "unpacked bytes")
        if any(_UNCALCULATED.search(archive.read(name)) for name in names if "worksheets/" in name):
            return ["Some formulas have no stored result and read as blanks: open and save the workbook."]
    return []


def _rows(sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # Some programs declare a smaller range than they fill.
    rows, total = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        total += len(values) + 1
        check_size(total, MAX_CELLS, "cells")
        cells = [cell_text(value) for value in values]
        if any(cells):
            rows.append(Row(number, cells))
    return rows
