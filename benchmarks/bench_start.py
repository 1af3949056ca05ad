"""How soon the command answers, against a Python that only imports pandas."""

import subprocess
import sys

from measure import best_seconds, finish, report


def seconds(*arguments):
    command = [sys.executable, *arguments]
    return best_seconds(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL), repeats=7)


pandas = seconds("-c", "import pandas")
for command in ("--help", "analyze --help"):
    ratio = seconds("-m", "hydropersist", *command.split()) / pandas
    report(f"hydropersist {command}, over importing pandas", ratio, at_most=1)
report(
    "import hydropersist, over importing pandas", seconds("-c", "import hydropersist") / pandas, at_most=0.2
)
finish()
