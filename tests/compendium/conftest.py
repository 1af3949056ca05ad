import csv
import re

import pytest

NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)")


def words_and_numbers(path):
    with path.open(encoding="utf-8", newline="") as file:
        parts = [NUMBER.split(cell) for row in csv.reader(file) for cell in row]
    return [cell[::2] for cell in parts], [float(number) for cell in parts for number in cell[1::2]]


@pytest.fixture
def assert_same_numbers():
    def compare(fresh, committed, remedy):
        (words, numbers), (old_words, old_numbers) = words_and_numbers(fresh), words_and_numbers(committed)
        assert words == old_words, f"{committed.name} is stale: run {remedy}"
        # The scorecard keeps six digits, and the last may differ between processors.
        assert numbers == pytest.approx(old_numbers, rel=2e-5, abs=1e-10), (
            f"{committed.name} is stale: run {remedy}"
        )

    return compare
