import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat

PACKAGE = Path(__file__).parents[1]
FROM_SOURCE = ["cargo", "run", "-q", "--manifest-path=../../Cargo.toml", "--"]
# FLOWBLOCK names a command line that is already built.
PROGRAM = [os.environ["FLOWBLOCK"]] if "FLOWBLOCK" in os.environ else FROM_SOURCE


def output(*command):
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, cwd=PACKAGE
    ).stdout


def test_the_manual_s_examples_run():
    manual = (PACKAGE.parents[1] / "docs/bindings.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert len(examples) == 2
    for example in examples:
        exec(example, {})


def test_the_notebook_runs_without_a_warning_and_draws_both_charts():
    notebook = nbformat.read(PACKAGE / "examples/first_steps.ipynb", as_version=4)
    nbclient.execute(notebook, timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [it for it in outputs if it.get("name") == "stderr"] == []
    charts = [it.data["image/svg+xml"] for it in outputs if "image/svg+xml" in it.get("data", {})]
    assert len(charts) == 2 and all("Drill" in chart for chart in charts)


def test_a_dask_campaign_resumes_and_feeds_the_report(tmp_path):
    results = tmp_path / "results.jsonl"
    campaign = [
        sys.executable,
        "examples/dask_campaign.py",
        results,
        "--budget=1000",
        "-a",
        "neh-wpt",
    ]
    output(*campaign, "--instances", "1", "4")
    with results.open("a") as file:
        file.write('{"format": "flowblock-run", "vers')
    output(*campaign, "--instances", "1", "10")
    assert len(results.read_text().splitlines()) == 11

    report = ["report", results, "--summary", "--format=csv"]
    table = output(*PROGRAM, *report)
    [row] = csv.DictReader(table.splitlines())
    assert row["runs"] == "10"
    assert abs(float(row["ours"]) - float(row["published"])) < 0.02


def test_dask_and_bench_repeat_none_of_each_other_s_runs(tmp_path):
    results, budget = tmp_path / "results.jsonl", "--budget=1234567.5"
    bench = [*PROGRAM, "bench", budget, "-a", "neh", "-o", results]
    output(*bench, "ta001")
    output(*bench, "ta002", "--buffers=unlimited")
    dask = [sys.executable, "examples/dask_campaign.py", results, budget, "-a", "NEH"]
    output(*dask, "--instances", "1", "2")
    output(*bench, "ta001", "ta002", "ta003")
    runs = [json.loads(line) for line in results.read_text().splitlines()]
    assert [run["instance"] for run in runs] == ["ta001", "ta002", "ta002", "ta003"]
