import csv
import os
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
FROM_SOURCE = ["cargo", "run", "-q", "--manifest-path=../../Cargo.toml", "--"]


def output(*command):
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, text=True, cwd=PACKAGE
    ).stdout


def test_the_cross_check_passes():
    assert "instances agree" in output(sys.executable, "examples/cross_check.py")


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
    # FLOWBLOCK names a command line that is already built.
    program = [os.environ["FLOWBLOCK"]] if "FLOWBLOCK" in os.environ else FROM_SOURCE
    table = output(*program, *report)
    [row] = csv.DictReader(table.splitlines())
    assert row["runs"] == "10"
    assert abs(float(row["ours"]) - float(row["published"])) < 0.02
