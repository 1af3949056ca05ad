"""The first moments of the command, each in a new process."""

import os
import subprocess
import sys

import pytest

import hydropersist as hp

NUMERICAL = "{'numpy', 'pandas', 'scipy'}"
MAIN = "from hydropersist.cli import main; main()"


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env={**os.environ, **environment}, timeout=120)


@pytest.mark.parametrize("name", ["", "analyze", "batch", "fetch", "inspect", "reproduce"])
def test_help_loads_no_numerical_library(name):
    loaded = f"import atexit, sys; atexit.register(lambda: print(sorted({NUMERICAL} & set(sys.modules))))"
    run = python(f"{loaded}; {MAIN}", *name.split(), "--help")
    assert b"Usage" in run.stdout
    assert run.stdout.splitlines()[-1] == b"[]"


def test_completion_sees_every_name_before_any_is_loaded():
    run = python(f"import sys, hydropersist as hp; print(*dir(hp), *({NUMERICAL} & set(sys.modules)))")
    assert set(hp.__all__) <= set(run.stdout.decode().split())
    assert b"numpy" not in run.stdout


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="lag_two"):
        hp.lag_two  # noqa: B018


INTERRUPTER = """
import signal, sys

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

class Interrupter:
    def find_spec(name, *_):
        if name == {module!r}:
            sys.meta_path.remove(Interrupter)
            {first}
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                {then}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter)
"""


@pytest.mark.parametrize(
    ("module", "first", "then"),
    [
        ("typer", "pass", "raise"),
        ("pandas", "pass", "raise"),
        ("pandas", "pass", "raise ImportError('as a compiled library does') from None"),
        ("typer", "Doomed()", "raise"),
    ],
)
def test_ctrl_c_during_an_import_prints_nothing(module, first, then):
    run = python(INTERRUPTER.format(module=module, first=first, then=then) + MAIN, "inspect", "river.csv")
    assert (run.returncode, run.stderr.strip()) == (130, b"")


def test_a_code_page_that_lacks_a_letter_loses_nothing(tmp_path):
    hp.bundled("nile-aswan").flow.to_csv(tmp_path / "Wisła.csv")
    run = python(MAIN, "inspect", tmp_path / "Wisła.csv", PYTHONIOENCODING="cp1252")
    assert run.returncode == 0, run.stderr
    assert "Wisła" in run.stdout.decode("unicode_escape")
    assert python(MAIN, "analyze", "--help", PYTHONIOENCODING="cp1252").returncode == 0
