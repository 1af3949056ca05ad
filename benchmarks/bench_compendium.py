"""The whole compendium at full simulation size: its time, and the memory of all its processes together."""

import contextlib
import subprocess
import sys
import tempfile
import time

import psutil
from measure import finish, report

with tempfile.TemporaryDirectory() as out:
    command = [sys.executable, "-m", "hydropersist", "reproduce", "--stand-ins", "--jobs", "2", "--out", out]
    start, peak = time.perf_counter(), 0
    run = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while run.poll() is None:
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(peak, sum(each.memory_info().rss for each in [run, *run.children(recursive=True)]))
        time.sleep(0.05)
    seconds = time.perf_counter() - start

if run.returncode:
    sys.exit("the compendium did not run to its end")
report("every notebook and the site, two at a time (s)", seconds, at_most=90)
report("  peak memory of all processes together (MB)", peak / 2**20, at_most=2000)
finish()
