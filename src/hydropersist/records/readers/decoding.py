"""From bytes to text, naming what a file is when it is not text at all."""

import json
import re

from hydropersist.records.messages import RecordError

_NOT_TEXT: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an old (.xls) or password-protected Office file: save it as plain xlsx or CSV",
    b"%PDF": "a PDF: download the data as CSV, or copy the table into a spreadsheet",
    (b"\x1f\x8b", b"7z\xbc\xaf"): "a gzip or 7z archive: unpack it first",
    b"SQLite format": "an SQLite database: export one station's flows as CSV",
    (b"\x89HDF", b"CDF\x01", b"PAR1"): "HDF5, NetCDF or Parquet: load a pandas Series from it, or export CSV",
    b"{\\rtf": "rich text: save it as plain text",
}


def decode(content: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """The text, with Unix line ends and no byte-order marks, and a note if its encoding was assumed."""
    for signature, what in _NOT_TEXT.items():
        if content.startswith(signature):
            raise RecordError(f"this is {what}")
    notes = []
    # This reads a byte-order mark, or else tells UTF-16 and UTF-32 by their zero bytes.
    stated = encoding or json.detect_encoding(content)
    try:
        text = content.decode(stated)
    except LookupError:
        raise RecordError(f"--encoding {encoding} is not a text encoding: try utf-8 or cp1252") from None
    except UnicodeError as error:
        if encoding or stated != "utf-8":
            raise RecordError(f"not valid {stated} ({error}): give the right --encoding") from None
        # Digits and separators are the same in every legacy code page, so only names can come out wrong.
        text = content.decode("cp1252", errors="replace")
        notes.append("Not UTF-8, so read as Windows-1252; if names look wrong, give --encoding.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:4096]):
        raise RecordError("this is binary or damaged, not text: save it as CSV or xlsx, or give --encoding")
    if not (opening := text.lstrip()[:200].lower()):
        raise RecordError("the file is empty")
    if re.match(r"<(!doctype|\?xml|!--|html|head|body|table|meta)", opening):
        raise RecordError("this is a web page or XML, perhaps an error page: download the data as CSV")
    return text, notes
