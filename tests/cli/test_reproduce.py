import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["vogel"], "choose from"),
        (["--data-dir", "nowhere"], "does not exist"),
        (["--data-dir", ".", "--stand-ins"], "not both"),
        (["volpi2015", "--set", "roh=0.5"], "volpi2015: p, rho, steps, seed"),
        (["--baseline", "."], "--seed or --set"),
        (["--seed", "1", "--baseline", "."], "no figures/exhibits.csv"),
        (["vogel1994", "--data-dir", "."], "notebook vogel1994 failed in code cell"),
    ],
)
def test_trouble_is_one_message_and_a_failing_exit(tmp_path, arguments, message):
    (tmp_path / "bom-405209.csv").write_text("<html>Forbidden</html>")
    command = [sys.executable, "-m", "hydropersist", "reproduce", *arguments]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode != 0
    assert message in run.stderr
    assert "Traceback" not in run.stderr
    assert not list(tmp_path.glob("figures/*"))
