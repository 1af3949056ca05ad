import json

import pytest

from hydropersist.records import store as module
from hydropersist.records.record import RecordError
from hydropersist.records.store import Provenance, as_csv, store, stored_record

OLD = "date,flow (m3/s)\n2001-01-01,1.5\n2001-01-02,\n2001-01-03,1234567.5\n"
NEW = OLD + "2001-01-04,0\n"


def keep(folder, text, name):
    store("wsc-08MF005", folder, text, Provenance(name=name, source="a server", notes=("a note",)))


def test_a_stored_record_comes_back_with_its_name_and_notes(tmp_path):
    keep(tmp_path, OLD, "Fraser")
    record = stored_record("wsc-08MF005", tmp_path)
    assert (record.station, record.name, record.notes[0]) == ("wsc-08MF005", "Fraser", "a note")
    assert as_csv(record) == OLD


def test_an_absent_gauge_is_none_and_a_file_saved_by_hand_needs_no_provenance(tmp_path):
    assert stored_record("yangtze-yichang", tmp_path) is None
    (tmp_path / "yangtze-yichang.csv").write_text(OLD)
    assert stored_record("yangtze-yichang", tmp_path).valid == 2


def test_a_bureau_file_is_found_under_its_own_name(tmp_path):
    (tmp_path / "405209_daily_ts.csv").write_text(OLD)
    assert stored_record("bom-405209", tmp_path).station == "bom-405209"


@pytest.mark.parametrize("damaged", [OLD, "", NEW.replace("1.5", "1.6")])
def test_a_truncated_or_changed_download_is_an_error_that_names_the_fix(tmp_path, damaged):
    keep(tmp_path, NEW, "Fraser")
    (tmp_path / "wsc-08MF005.csv").write_text(damaged)
    with pytest.raises(RecordError, match="fetch wsc-08MF005 --refresh"):
        stored_record("wsc-08MF005", tmp_path)


@pytest.mark.parametrize("text", ["", "[]", "{}", json.dumps({"format": "hydropersist-provenance/2"})])
def test_unreadable_provenance_is_an_error_and_a_new_download_mends_it(tmp_path, text):
    keep(tmp_path, OLD, "Fraser")
    (tmp_path / "wsc-08MF005.provenance.json").write_text(text)
    with pytest.raises(RecordError, match=r"provenance\.json cannot be read"):
        stored_record("wsc-08MF005", tmp_path)
    keep(tmp_path, NEW, "Fraser")
    assert stored_record("wsc-08MF005", tmp_path).valid == 3


@pytest.mark.parametrize("older", ["download", "by hand", "none"])
@pytest.mark.parametrize("writes_before_interruption", [0, 1])
def test_an_interruption_leaves_the_older_copy_readable(
    tmp_path, monkeypatch, older, writes_before_interruption
):
    if older == "download":
        keep(tmp_path, OLD, "older")
    elif older == "by hand":
        (tmp_path / "wsc-08MF005.csv").write_text(OLD)
    write, allowed = module.write_atomically, []

    def interrupted(path, content):
        if not allowed:
            raise KeyboardInterrupt
        allowed.pop()
        write(path, content)

    monkeypatch.setattr(module, "write_atomically", interrupted)
    for _ in range(2):
        allowed[:] = [True] * writes_before_interruption
        with pytest.raises(KeyboardInterrupt):
            keep(tmp_path, NEW, "newer")
    record = stored_record("wsc-08MF005", tmp_path)
    if older == "none":
        assert record is None
    else:
        assert (as_csv(record), record.name) == (OLD, "older" if older == "download" else "")


@pytest.mark.parametrize("gauge", ["../up", "a/b", "", ".hidden", "a.b"])
def test_an_id_cannot_leave_the_folder(tmp_path, gauge):
    with pytest.raises(RecordError, match="not a gauge id"):
        stored_record(gauge, tmp_path)


@pytest.mark.parametrize(("platform", "quote"), [("win32", '"'), ("linux", "'")])
def test_advice_is_quoted_for_the_users_shell(tmp_path, monkeypatch, platform, quote):
    monkeypatch.setattr(module.sys, "platform", platform)
    folder = tmp_path / "my gauges"
    advice = module.refetch_command(folder / "hcdn-1993-low-flows.csv")
    assert advice == f"hydropersist fetch hcdn-1993 --refresh --data-dir {quote}{folder}{quote}"
