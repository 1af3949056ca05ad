"""How soon the command answers, against a Python that only imports pandas."""

import subprocess
import sys

from measure import best_seconds, finish, report


def seconds(*arguments):
    command = [sys.executable, *arguments]
    return best_seconds(lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL), repeats=7)


pandas = seconds("-c", "import pandas")
# The help of analyze has no target: what it adds is Rich drawing a long table of flags.
for command, target in (("--help", 1), ("analyze --help", None)):
    ratio = seconds("-m", "hydropersist", *command.split()) / pandas
    report(f"hydropersist {command}, over importing pandas", ratio, at_most=target)
report(
    "import hydropersist, over importing pandas", seconds("-c", "import hydropersist") / pandas, at_most=0.2
)
finish()
