import pytest

from hydropersist import ReadOptions, RecordError, bundled, load_record

TWO_DAYS = "date,flow\n2001-01-01,1\n2001-01-02,2\n"


def test_a_file_comes_before_the_data_folder_and_that_before_a_bundled_record(agency, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "data"
    bundled = load_record("USGS-01463500", folder=folder)
    assert bundled.valid > 20_000 and "bundled copy" in bundled.notes[-1]
    folder.mkdir()
    (folder / "usgs-01463500.csv").write_text(TWO_DAYS)
    assert load_record("usgs-01463500", ReadOptions(units="L/s"), folder).units == "L/s"
    (tmp_path / "usgs-01463500").write_text(TWO_DAYS + "2001-01-03,3\n")
    assert load_record("usgs-01463500", folder=folder).valid == 3
    assert agency.requests == []


def test_any_other_id_is_downloaded_once(agency, tmp_path):
    agency.add_wsc("02GA010", [1, 2, 3], name="NITH RIVER")
    assert [load_record("wsc-02GA010", folder=tmp_path).name for _ in range(2)] == ["NITH RIVER"] * 2
    assert agency.asked("offset=0") == 1


@pytest.mark.parametrize(
    ("source", "error"),
    [("wsc-02GA010.csv", FileNotFoundError), ("usgs-12", RecordError), ("river", RecordError)],
)
def test_a_misspelt_name_is_not_sent_to_an_agency(agency, tmp_path, source, error):
    with pytest.raises(error):
        load_record(source, folder=tmp_path)
    assert agency.requests == []


def test_a_record_in_place_of_a_name_is_told_where_to_go():
    with pytest.raises(RecordError, match="for a Record, use as_record"):
        load_record(bundled("nile-aswan"))
