"""Finding the table in tabbed text: its title lines, its header and its data."""

import re
from bisect import bisect
from collections import Counter

from hydropersist.records.messages import RecordError, quote
from hydropersist.records.readers.dates import is_full_date, is_time
from hydropersist.records.readers.headings import role, words
from hydropersist.records.readers.numbers import is_number
from hydropersist.records.readers.table import Row, Table, split_table

_SEARCHED_ROWS = 300
_ENOUGH_DATES = 60
_SEARCHED_COLUMNS = 40
_LABEL = re.compile(r'[ "]*[^\W\d][^:\d]{0,60}:')
_DATED = re.compile(r'[ "]*\d{1,4}[-/.]\d\d?[-/.]\d')


def opening_rows(text: str) -> list[Row]:
    """The rows from which the layout is decided, with all the comments among them."""
    rows, others, dated = [], 0, 0
    for number, line in enumerate(re.finditer(r".*\n|.+", text), start=1):
        if line[0].isspace():
            continue
        rows.append(row := Row(number, [cell.strip() for cell in line[0].split("\t")], line.start()))
        others += not row.is_comment
        dated += not row.is_comment and any(map(_DATED.match, row.cells))
        if others == _SEARCHED_ROWS or dated == _ENOUGH_DATES:
            break
    if not rows:
        raise RecordError("the file has no rows")
    return rows


def set_labels_aside(text: str) -> str:
    """Make comments of an opening block of labels that has dated lines, such as a gauge datum's history.

    Austria's eHYD ends the block with `Werte:`. Elsewhere it must have more labels than dated lines, and
    many more lines of numbers must follow it.
    """
    lines = text[:100_000].split("\n", _SEARCHED_ROWS)[:_SEARCHED_ROWS]
    labels = [i for i, line in enumerate(lines) if _LABEL.match(line)]
    dated = [i for i, line in enumerate(lines) if _DATED.match(line)] if labels else []
    ends = [i for i in labels if lines[i].strip(' ;,"\t') == "Werte:"]
    if not ends and dated and dated[0] and (dated[0] - 1 in labels or role(lines[dated[0] - 1]) == "other"):
        below = {i: sum(bool(re.search(r"\d.*\d", line)) for line in lines[i + 1 :]) for i in labels}
        ends = [i for n, i in enumerate(labels) if 0 < bisect(dated, i) <= min(n, below[i] / 3)]
    return "# " + text.replace("\n", "\n# ", ends[-1]) if ends else text


def find_table(text: str, rows: list[Row], separator: str) -> Table:
    """The table in any text that has one, told from its opening rows."""
    header, start = _by_headings(rows) or _by_content(rows)
    if start == len(rows):
        raise RecordError("there is a header and no rows under it, so no valid values")
    sample = [row for row in rows[start:] if not row.is_comment]
    body = text[rows[start].start :]
    if header is None:
        return split_table(_positional_headings(sample), body, rows[start].line, preamble=rows[:start])
    top = rows[header]
    headings = [top.cells[0].lstrip("#%/ "), *top.cells[1:]]
    if separator == " " and top.is_comment and not headings[0]:
        del headings[0]
    for row in rows[header:start]:
        # A header met again is where two files were joined.
        line = text[row.start : text.index("\n", row.start)]
        body = body.replace(f"\n{line}\n", "\n\n")
        if row is not top and not row.is_comment:
            headings = [_with_units(heading, row.cell(i)) for i, heading in enumerate(headings)]
    width = Counter(len(row.cells) for row in sample).most_common(1)[0][0]
    if width == len(headings) + 1 and _has_row_names(headings, sample):
        body = re.sub(r"(?m)^[^\t\n#]*\t", "", body)
    if separator == " ":
        headings = _match_spaced_headings(headings, top, sample)
    return split_table(headings, body, rows[start].line, preamble=rows[:header])


def _match_spaced_headings(headings: list[str], top: Row, sample: list[Row]) -> list[str]:
    """With more words than cells, a heading has a space in it, and each one after it is out of place."""
    width = max((len(row.cells) for row in sample if any(map(is_time, row.cells))), default=len(headings))
    roles = [role(heading) for heading in headings]
    # Flags that are always blank leave headings over too, but then each word must be a heading by itself.
    distinct = len(set(roles[:width]) - {"unknown"}) == width and not re.search("(?i)gau?ge", top.text)
    if len(headings) <= width or (set(roles[width:]) == {"flag"} and distinct):
        return headings
    if width == 2:
        return [headings[0], " ".join(headings[1:])]
    problem = f"{len(headings)} words head {width} columns, and spaces do not show which belong together"
    raise RecordError(f"line {top.line}: {problem}: put two spaces between headings, or save as CSV")


def _has_row_names(headings: list[str], sample: list[Row]) -> bool:
    """R's write.table numbers the rows in a first column that has no heading, not even a blank one."""
    names = [row.cells[0] for row in sample]
    if len(names) > 1 and names == [str(number) for number in range(1, len(names) + 1)]:
        return True
    # After some rows were dropped, only the dates, one column late, show it.
    dates = [i for i, heading in enumerate(headings) if role(heading) == "date"][:1]
    late = (is_full_date(sample[0].cell(i + 1)) and not is_full_date(sample[0].cell(i)) for i in dates)
    return names[0].isdecimal() and any(late)


def _with_units(heading: str, below: str) -> str:
    if not re.search(r"[^\W\d]", below):
        return heading
    return f"{heading} ({below.strip('()[]')})" if heading else below


def _by_headings(rows: list[Row]) -> tuple[int, int] | None:
    """The last row that names a date or year column before data appear under it, and where they do."""
    header, column, data_like = None, 0, 0
    for index, row in enumerate(rows):
        cells = row.cells[:_SEARCHED_COLUMNS]
        named = [i for i, cell in enumerate(cells) if role(cell) in ("date", "year")]
        if named and sum(map(bool, row.cells)) > 1 and not _is_label_and_value(cells):
            if header is None or not row.is_comment or rows[header].is_comment:
                header, column = index, named[0]
        elif row.is_comment:
            continue
        # "20d" is a column width in a USGS file.
        elif header is not None and re.match(r"(?!\d+[dsn]$).*\d", row.cell(column)):
            above = rows[header]
            if above.is_comment and len(above.cells) - len(row.cells) not in (0, 1):
                return None
            # More than units and a rule in between: the "header" was a line of the title.
            between = sum(not other.is_comment for other in rows[header + 1 : index])
            return (header, index) if between <= (1 if above.is_comment else 2) else None
        else:
            data_like = data_like + 1 if any(map(is_time, cells[:2])) and any(map(is_number, cells)) else 0
            if data_like > 2:
                return None
    # With no data to bear it out, a line of prose that has the word "data" is no header.
    sure = words(rows[-1].cell(column)) in ("date", "year", "time", "timestamp", "datetime")
    return (header, len(rows)) if header == len(rows) - 1 and sure else None


def _is_label_and_value(cells: list[str]) -> bool:
    """A line of a title such as `Date,2024-05-01` or `Year,1990`."""
    label, *values = [cell for cell in cells if cell]
    dated = any(is_full_date(cell) and not cell.isdecimal() for cell in cells)
    return dated or (len(values) == 1 and (label.endswith(":") or bool(re.fullmatch(r"\d{4}", values[0]))))


def _by_content(rows: list[Row]) -> tuple[int | None, int]:
    """With no heading that we know, the data start at the first date in the column that has most."""
    wide = {i: row for i, row in enumerate(rows) if len(row.cells) > 1 and not row.is_comment}
    for test, columns in ((is_full_date, 12), (is_time, 2), (is_number, 1)):
        hits = [[i for i, row in wide.items() if test(row.cell(column))] for column in range(columns)]
        found = max(hits, key=len)
        if not found or len(found) < sum(i >= found[0] for i in wide) / 2:
            continue
        column, start = hits.index(found), found[0]
        # A mistyped first date is a bad row, not a header.
        mistyped = {i for i, row in wide.items() if row.cell(column)[:1].isdecimal()}
        while start - 1 in mistyped and any(map(is_number, wide[start - 1].cells)):
            start -= 1
        return (start - 1 if start - 1 in wide and not is_time(rows[start - 1].cells[0]) else None), start
    fix = "give it two columns, headed like 'date,flow (m3/s)' or 'year,flow (m3/s)'"
    raise RecordError(f"no table of dates or years beside flows in what starts {quote(rows[0].text)}: {fix}")


def _positional_headings(sample: list[Row]) -> list[str]:
    width = max(len(row.cells) for row in sample if any(map(is_time, row.cells[:3])) or row is sample[0])
    headings = [f"column {number}" for number in range(1, width + 1)]
    forms = (r"[12]\d{3}", r"0?[1-9]|1[0-2]", r"0?[1-9]|[12]\d|3[01]")
    sample = sample[:-1] or sample
    repeated_year = len({row.cells[0] for row in sample}) < len(sample)
    dated = all(re.fullmatch(form, row.cell(i)) for row in sample for i, form in enumerate(forms))
    if width > 3 and repeated_year and dated:
        headings[:3] = "year", "month", "day"
    return headings
