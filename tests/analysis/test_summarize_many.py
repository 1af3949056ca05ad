import csv
import itertools
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor

import pandas as pd
import pytest

import hydropersist as hp
from hydropersist.analysis.batch import COLUMNS, csv_line

SHORT = hp.Record(pd.Series({2001: 1.0, 2002: 2.0}), station="short")


def test_rows_are_those_of_summarize_in_order_on_any_executor(tmp_path):
    sources = ["nile-aswan", tmp_path / "absent.csv", SHORT]
    with ThreadPoolExecutor(2) as pool:
        rows = list(hp.summarize_many(sources, executor=pool, window=2, design_life=9))
    assert rows == list(hp.summarize_many(sources, design_life=9))
    assert [row["error"] for row in rows] == [None, "No such file or directory", None]
    assert hp.summarize("nile-aswan", design_life=9).items() <= rows[0].items()
    assert all(tuple(row) == COLUMNS for row in rows)


def test_only_a_window_of_sources_is_held_at_a_time():
    taken = itertools.count()
    with ThreadPoolExecutor(1) as pool:
        rows = hp.summarize_many((SHORT for _ in taken), executor=pool, window=4)
        assert len(list(itertools.islice(rows, 3))) == 3
        rows.close()
    assert next(taken) == 6


def test_a_lost_worker_costs_only_the_rows_not_yet_done():
    class Breaking(ThreadPoolExecutor):
        calls = 0

        def submit(self, *arguments):
            self.calls += 1
            if self.calls == 1:
                return super().submit(*arguments)
            if self.calls == 3:
                raise BrokenExecutor("no pool")
            lost = Future()
            lost.set_exception(BrokenExecutor("killed"))
            return lost

    with Breaking(1) as pool:
        first, second, third = hp.summarize_many([SHORT] * 3, executor=pool)
    assert first["valid"] == 2 and "killed" in second["error"] and "no pool" in third["error"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1"])
def test_a_name_is_never_a_spreadsheet_formula_and_a_number_stays_a_number(name):
    row = {**dict.fromkeys(COLUMNS), "name": name, "station": 'a,"b"\n01', "annual_lag_one": -0.5}
    cells = next(csv.DictReader([csv_line(), csv_line(row)]))
    assert cells["name"].startswith("'") and cells["name"].endswith(name.strip())
    assert (cells["station"], cells["annual_lag_one"]) == ('a,"b" 01', "-0.5")
