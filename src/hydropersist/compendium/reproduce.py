"""Run the notebooks side by side, and publish the outputs of each one that finishes."""

import os
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import nbformat

from hydropersist.compendium.execute import NotebookError, execute_notebook
from hydropersist.compendium.results import COLUMNS, STAGE_VARIABLE, merge_results, read_results
from hydropersist.compendium.site import build_site
from hydropersist.files import NOTEBOOKS, write_atomically
from hydropersist.records.catalogue import DATA_VARIABLE

# Started first, so that the run does not end with one core waiting on a long simulation.
_SLOWEST = ("wu1997_hurst", "wu1997_plotting_position", "synthesis", "saldarriaga1970_observed")


def reproduce(
    notebooks: list[str],
    out: Path,
    *,
    data_dir: Path | None = None,
    jobs: int | None = None,
    on_progress: Callable[[str, int, int], None] = lambda notebook, done, total: None,
    source: Path = NOTEBOOKS,
) -> list[NotebookError]:
    """Write `out/figures`, `out/notebooks` and `out/site`, and return the failures.

    Without `data_dir` every gauge is a stand-in. A notebook writes to a scratch folder, and its
    outputs replace the earlier ones only once it has run to its end.
    """
    _require_own_folder(out, notebooks, source)
    (out / "figures").mkdir(parents=True, exist_ok=True)
    failures = []
    interrupted = threading.Event()

    def run(notebook: str, scratch: Path) -> nbformat.NotebookNode:
        def report(done: int, total: int) -> None:
            if interrupted.is_set():
                raise RuntimeError("interrupted")
            on_progress(notebook, done, total)

        environment = {
            STAGE_VARIABLE: str(scratch / "stage" / notebook),
            DATA_VARIABLE: str(data_dir.resolve() if data_dir else scratch / "no-data"),
        }
        return execute_notebook(source / f"{notebook}.py", environment=environment, on_progress=report)

    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(jobs or os.cpu_count()) as pool:
        queue = sorted(notebooks, key=lambda notebook: notebook not in _SLOWEST)
        running = {pool.submit(run, notebook, Path(folder)): notebook for notebook in queue}
        try:
            for future in as_completed(running):
                notebook = running[future]
                try:
                    executed = future.result()
                except NotebookError as error:
                    failures.append(error)
                    continue
                _publish(notebook, executed, Path(folder) / "stage" / notebook, out)
                on_progress(notebook, len(executed.cells), len(executed.cells))
        finally:
            interrupted.set()
            pool.shutdown(cancel_futures=True)
    if len(failures) < len(notebooks):
        build_site(out, [path.stem for path in source.glob("*.py")])
    return failures


def _require_own_folder(out: Path, notebooks: list[str], source: Path) -> None:
    """Refuse, before the run, a folder in which it would overwrite files that are not its own."""
    for name in COLUMNS:
        read_results(out / "figures", name)
    if (out / "figures" / "exhibits.csv").exists() or (out / "notebooks").resolve() == source.resolve():
        return
    for file in [
        "site/index.html",
        "figures/findings.md",
        *(f"notebooks/{name}.ipynb" for name in notebooks),
    ]:
        if (out / file).exists():
            raise ValueError(f"{out / file} is not from an earlier run and would be lost: give another --out")


def _publish(notebook: str, executed: nbformat.NotebookNode, stage: Path, out: Path) -> None:
    for file in sorted(stage.glob("*/*")):
        write_atomically(out / "figures" / file.relative_to(stage), file.read_bytes())
    merge_results(stage, out / "figures", notebook)
    write_atomically(out / "notebooks" / f"{notebook}.ipynb", nbformat.writes(executed) + "\n")
