from hydropersist.cli.terminal import counting


def test_a_log_gets_the_start_and_the_end_of_each_job_once(capsys):
    with counting(logged=1) as show:
        for done in (0, 1, 2, 3, 3):
            show("first", done, 3)
            show("second", done, 4)
    assert capsys.readouterr().err.splitlines() == ["0/3 first", "0/4 second", "3/3 first"]
