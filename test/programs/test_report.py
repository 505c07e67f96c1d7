# SPDX-License-Identifier: GPL-2.0-only
"""utils/report.py, with its page checked in headless Chromium."""

import html
import json
import os
import re
import subprocess
import sys

import pytest
from support import ROOT, run

NAME = '=1+1 <img src=x onerror="document.title=1"> & $x$'
TITLE = "<script>document.body.remove()</script> run"

# Runs in the browser once the page has loaded, and leaves what it saw in the document.
PROBE = """<script>addEventListener("load", () => {
const all = (selector, read) => [...document.querySelectorAll(selector)].map(read);
document.body.textContent = JSON.stringify({
  title: document.title, headings: all("h1, h2", e => e.textContent),
  cells: all("td", e => e.textContent), scripts: document.scripts.length,
  images: all("img", e => [e.naturalWidth, e.src.slice(0, 5)]),
  overflow: document.documentElement.scrollWidth > innerWidth}); });</script>"""


def report(*arguments):
    return subprocess.run(
        [sys.executable, "-B", ROOT / "utils" / "report.py", *arguments],
        capture_output=True,
        text=True,
    )


def seen_in_browser(page, folder):
    probed = folder / "probed.html"
    probed.write_text(page.read_text().replace("</body>", PROBE + "</body>"))
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--dump-dom",
        f"--user-data-dir={folder / 'profile'}",
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]
    dom = subprocess.run(
        ["chromium", *flags, probed.as_uri()],
        capture_output=True,
        text=True,
        check=True,
        timeout=120,
    ).stdout
    return json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))


def test_page_in_a_browser(tmp_path):
    out = tmp_path / "out"
    run("ris-multihop", f"--out={out}", "--duration=0.05", "--elements=12")
    layout = out / "layout.csv"
    layout.write_text(layout.read_text().replace('""', "\"'" + NAME.replace('"', '""') + '"', 1))
    assert report(out, "--title", TITLE).returncode == 0

    seen = seen_in_browser(out / "report.html", tmp_path)
    assert seen["title"] == seen["headings"][0] == TITLE and len(seen["headings"]) == 6
    assert NAME in seen["cells"] and seen["scripts"] == 1 and not seen["overflow"]
    assert len(seen["images"]) == 5
    assert all(width > 300 and scheme == "data:" for width, scheme in seen["images"])
    assert (out / "flows.csv").read_text().splitlines()[1].split(",")[3] in seen["cells"]


@pytest.mark.parametrize(
    "command, images",
    [
        (["ris-wifi", "--side=8"], 4),
        (["ris-downlink", "--users=12", "--method=none"], 5),
        (["ris-downlink", "--channels=drawn.mat"], 3),
    ],
)
def test_other_runs(tmp_path, command, images):
    run("ris-downlink", "--draw=drawn.mat", "--draws=2", cwd=tmp_path)
    run(*command, "--out=out", "--duration=0.05", cwd=tmp_path)
    assert report(tmp_path / "out").returncode == 0
    assert (tmp_path / "out" / "report.html").read_text().count("<img") == images


def test_mistakes(tmp_path):
    assert "no flows.csv" in report(tmp_path).stderr
    (tmp_path / "flows.csv").write_text(
        "flow,tx_packets,rx_packets,goodput_mbps,delay_ms\n1,2,x,3,4\n"
    )
    done = report(tmp_path)
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1
    assert "line 2: rx_packets" in done.stderr and not (tmp_path / "report.html").exists()
