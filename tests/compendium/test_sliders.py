"""The tour's sliders, in a real JupyterLab in a real browser."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 90


@pytest.fixture
def lab_address(tmp_path):
    for suffix in ("py", "ipynb"):
        shutil.copy(ROOT / "notebooks" / f"index.{suffix}", tmp_path)
    # As after `make`: the executed notebook is newer than its script, which jupytext must accept.
    os.utime(tmp_path / "index.py", (0, time.time() - 3600))
    token, private = secrets.token_hex(), tmp_path / "jupyter"
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    folders = {f"JUPYTER_{name}_DIR": str(private) for name in ("CONFIG", "DATA", "RUNTIME")}
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders) as server:
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not list(private.glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.2)
            url = json.loads(next(private.glob("jpserver-*.json")).read_text())["url"]
            yield f"{url}lab/tree/index.ipynb?token={token}"
        finally:
            server.terminate()


@pytest.mark.slow
def test_moving_a_slider_redraws_the_figure(browser, lab_address):
    page = browser.new_page(viewport={"width": 1300, "height": 6000})
    page.set_default_timeout(PATIENCE_SECONDS * 1000)
    page.goto(lab_address)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    picture = page.locator("img.widget-image[src^='blob:']")
    seen = {picture.get_attribute("src")}
    for slider in range(3):
        page.locator(".widget-slider .noUi-handle").nth(slider).press("ArrowLeft")
        page.wait_for_function(
            "seen => !seen.includes(document.querySelector('img.widget-image').src)", arg=list(seen)
        )
        seen.add(picture.get_attribute("src"))
    assert len(seen) == 4
    assert page.locator(".widget-readout").all_inner_texts() == ["0.74", "0.01", "45"]

    # Running every cell has given no answer away.
    page.wait_for_function("jupyterapp.shell.currentWidget.sessionContext.session.kernel.status === 'idle'")
    answer = page.locator(".jp-OutputArea details", has_text="It is never certain")
    assert not answer.locator("p").is_visible()
    answer.locator("summary").click()
    assert answer.locator("p").is_visible()
