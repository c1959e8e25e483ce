#!/usr/bin/env python3
"""Run a benchmark suite and print its table. docs/benchmarks.md describes the suite's folder and the method.

Where openroad is on PATH, it judges the designs with cells, and its rtl_macro_placer is timed beside dualplace.
"""
from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

THREADS = 2
PEER_SCRIPT = """
set_thread_count $env(THREADS)
foreach lef $env(LEFS) { read_lef $lef }
read_def floorplan.def.gz
set_macro_base_halo {*}$env(HALO)
set start [clock milliseconds]
rtl_macro_placer -use_full_halo -report_directory $env(SCRATCH)
puts "peer_milliseconds [expr {[clock milliseconds] - $start}]"
"""
COLUMNS = {
    "faults": "Faults",
    "hpwl_um": "HPWL µm",
    "hpwl/rtlmp": "/ rtlmp",
    "hpwl/rtlmp_pin_halo": "/ pin halo",
    "hpwl/commercial": "/ commercial",
    "hpwl/designer": "/ designer",
    "routed_um": "Routed µm",
    "routed/rtlmp": "/ rtlmp",
    "routed/rtlmp_pin_halo": "/ pin halo",
    "routed/commercial": "/ commercial",
    "overflow": "Overflow",
    "pins_on_track": "On track",
    "seconds": "Seconds",
    "peer_seconds": "rtlmp seconds",
    "seconds/peer": "/ rtlmp",
    "mb": "MB",
    "peer_mb": "rtlmp MB",
}
Row = dict[str, Any]


def time_peer(design: Path) -> Row:
    """The seconds of the rtl_macro_placer command alone and its process's peak memory, or nothing if it fails."""
    settings = json.loads((design / "design.json").read_text())
    with tempfile.TemporaryDirectory() as scratch:
        script, log = Path(scratch, "peer.tcl"), Path(scratch, "log")
        script.write_text(PEER_SCRIPT)
        env = dict(os.environ, THREADS=str(THREADS), SCRATCH=scratch,
                   LEFS=" ".join(settings["lefs"]), HALO=" ".join(map(str, settings["halo"])))
        with log.open("w") as out:
            child = subprocess.Popen(["openroad", "-no_splash", "-exit", script], cwd=design, env=env, stdout=out, stderr=out)
            _, _, usage = os.wait4(child.pid, 0)
        took = re.search(r"peer_milliseconds (\d+)", log.read_text(errors="replace"))
    if not took:
        print(f"{design.name}: rtl_macro_placer failed", file=sys.stderr)
        return {}
    return {"peer_seconds": int(took[1]) / 1000, "peer_mb": usage.ru_maxrss // 1024}


def cell(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,}" if isinstance(value, int) else f"{value:.3g}"


def print_table(rows: list[Row]) -> None:
    keys = [key for key in COLUMNS if any(row.get(key) is not None for row in rows)]
    means = {key: statistics.geometric_mean(row[key] for row in rows if key in row) for key in keys if "/" in key}
    print("\n| Design | " + " | ".join(COLUMNS[key] for key in keys) + " |")
    print("|---" * (len(keys) + 1) + "|")
    for row in [*rows, {"design": "Geometric mean", **means}]:
        print(f"| {row['design']} | " + " | ".join(cell(row.get(key)) for key in keys) + " |")


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("suite", type=Path)
    cli.add_argument("designs", nargs="*")
    cli.add_argument("--out", type=Path, default=Path("build/bench"))
    cli.add_argument("--depth", choices=["quick", "place", "route"], default="route", help="how far OpenROAD judges")
    args = cli.parse_args()
    if not (args.suite / "run.py").exists():
        sys.exit(f"{args.suite} holds no run.py: name the suite's folder, as in make bench SUITE=DIR")
    has_openroad = shutil.which("openroad") is not None
    if not has_openroad:
        print("openroad is not on PATH: no wirelength for designs with cells, and no peer", file=sys.stderr)
    depth = [] if args.depth == "place" and has_openroad else ["--" + (args.depth if has_openroad else "quick")]
    results = args.out / "results.json"
    results.unlink(missing_ok=True)
    run = subprocess.run([sys.executable, "-B", args.suite / "run.py", *args.designs, *depth, "--out", args.out,
                          "--", "--threads", str(THREADS)], check=False)
    if not results.exists():
        return 1
    rows = [{**row, **row["ratios"]} for row in json.loads(results.read_text()) if "error" not in row]
    for row in rows if has_openroad else []:
        row.update(time_peer(args.suite / row["design"]))
        if "peer_seconds" in row:
            row["seconds/peer"] = row["seconds"] / row["peer_seconds"]
    for cells in (True, False):
        if group := [row for row in rows if row["cells"] == cells]:
            print_table(group)
    return run.returncode


if __name__ == "__main__":
    sys.exit(main())
