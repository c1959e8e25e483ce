#!/usr/bin/env python3
"""Take a placed DEF of a suite's design through taps, power grid, cells, clock tree and routing, and print one JSON line.

The platform's scripts find this environment, and the design's MIN_ROUTING_LAYER and MAX_ROUTING_LAYER. They must call
their supplies VDD and VSS. Each step leaves its log and database in --out, and a later run goes on from there
unless the arguments, the DEF or those scripts have changed. After any other change, empty --out.
docs/benchmarks.md gives the method.
"""
from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).resolve().with_suffix(".tcl")
STEPS = ["taps", "grid", "cells", "clock", "global", "access", "detailed"]
Environment = dict[str, str]


def tcl_list(items: list[object]) -> str:
    return " ".join(f"{{{item}}}" for item in items)


def step_inputs(args: argparse.Namespace) -> dict[str, Environment]:
    """The steps that the design takes, in order, each with the variables that it adds to those of the steps before."""
    design = json.loads((args.design / "design.json").read_text())
    lowest, highest = design["route_layers"].split("-")
    steps = {
        "taps": {"LEFS": tcl_list([args.design / lef for lef in design["lefs"]] + args.lef), "DEF": str(args.placed),
                 "HALO": tcl_list(design["halo"]), "DENSITY": str(design["density"] or ""), "TAPS_TCL": str(args.taps)},
        "grid": {"GRID_TCL": str(args.grid)},
    }
    if design["density"]:
        timing = json.loads((args.design / "timing.json").read_text())
        steps["cells"] = {"PIN_LAYERS": tcl_list(design.get("pin_layers", []))}
        steps["clock"] = {"LIBS": tcl_list([args.design / lib for lib in timing["libs"]]), "DONT_USE": timing["dont_use"],
                          "SDC": str(args.design / "constraint.sdc"), "WIRE_RC": tcl_list(timing["wire_rc"])}
    steps["global"] = {"LAYERS_TCL": str(args.layers), "MIN_ROUTING_LAYER": lowest, "MAX_ROUTING_LAYER": highest}
    steps["access"] = {}
    steps["detailed"] = {"END_ITERATION": str(args.end_iteration), "VIOLATIONS": str(args.out / "violations.rpt")}
    return {step: inputs for step, inputs in steps.items() if STEPS.index(step) <= STEPS.index(args.until)}


def fingerprint(inputs: Environment) -> str:
    """Changes with the variables, the placement and the platform's scripts, so that no step is taken from another run."""
    digest = hashlib.sha256(json.dumps(inputs).encode())
    for name, path in inputs.items():
        if name == "DEF" or name.endswith("_TCL"):
            digest.update(Path(path).read_bytes())
    return digest.hexdigest()


def run_steps(steps: dict[str, Environment], out: Path) -> None:
    inputs: Environment = {}
    previous = ""
    for step, added in steps.items():
        inputs |= added
        database, log, stamp = (out / f"{step}.{kind}" for kind in ("odb", "log", "done"))
        if not (database.exists() and stamp.exists() and stamp.read_text() == fingerprint(inputs)):
            stamp.unlink(missing_ok=True)
            env = {**os.environ, **inputs, "STEP": step, "FROM_DB": previous, "TO_DB": str(database)}
            with log.open("w") as sink:
                child = subprocess.Popen(["openroad", "-no_splash", "-exit", SCRIPT], env=env, stdout=sink, stderr=sink)
                _, status, usage = os.wait4(child.pid, 0)
            print(f"{step}: {usage.ru_utime + usage.ru_stime:.0f} s of processor time", file=sys.stderr)
            if status:
                sys.exit(f"OpenROAD failed at the step '{step}': see {log}")
            stamp.write_text(fingerprint(inputs))
        previous = str(database)


def figures(out: Path) -> dict[str, object]:
    """The detailed router's figures are lists, with one entry for each iteration."""
    def found(step: str, pattern: str) -> list[int]:
        return [int(number) for number in re.findall(pattern, (out / f"{step}.log").read_text(errors="replace"))]

    violations = found("detailed", r"Number of violations = (\d+)")
    return {"overflow": found("global", r"\nTotal .*/ *(\d+)\n")[-1], "violations": violations,
            "routed_um": found("detailed", r"Total wire length = (\d+)")[:len(violations)]}


def existing(word: str) -> Path:
    if not Path(word).exists():
        raise argparse.ArgumentTypeError(f"{word} does not exist")
    return Path(word).resolve()


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("design", type=existing, help="the design's folder in the suite")
    cli.add_argument("placed", type=existing, help="its DEF, with the macros fixed")
    cli.add_argument("--out", type=Path, required=True, help="the folder for logs, databases and violations.rpt")
    cli.add_argument("--taps", type=existing, required=True, help="the platform's script that calls tapcell")
    cli.add_argument("--grid", type=existing, required=True, help="its script that defines the power grid")
    cli.add_argument("--layers", type=existing, required=True, help="its script that sets the routing layers and their adjustments")
    cli.add_argument("--lef", type=existing, action="append", default=[], help="a further LEF, if the design's lack the tap cell")
    cli.add_argument("--end-iteration", type=int, default=64, help="the detailed router's last iteration; its first is 0")
    cli.add_argument("--until", choices=STEPS, default=STEPS[-1], help="stop after this step")
    args = cli.parse_args()
    if not shutil.which("openroad"):
        sys.exit("openroad is not on PATH")
    try:
        args.out.mkdir(parents=True, exist_ok=True)
        run_steps(step_inputs(args), args.out)
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}")
    if args.until == STEPS[-1]:
        print(json.dumps(figures(args.out)))


if __name__ == "__main__":
    main()
