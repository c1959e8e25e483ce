"""The dualplace binary and its summary. Nothing here needs LibreLane."""

import json
import os
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path


class ProgramError(Exception):
    """The binary is missing or does not work."""


def find_binary(configured: str | None) -> str:
    """Returns the absolute path of the configured binary, else of $DUALPLACE_BIN, else of dualplace on PATH."""
    name = configured or os.environ.get("DUALPLACE_BIN")
    found = shutil.which(name or "dualplace")
    if found is not None:
        return os.path.abspath(found)
    if name:
        raise ProgramError(f'DUALPLACE_BIN is "{name}", which is not a program')
    raise ProgramError("dualplace is not on PATH; put it there, or set DUALPLACE_BIN to its path")


def export_script(binary: str, folder: Path) -> Path:
    """Returns the step's OpenROAD script. It comes from the binary, so the two are always of one release."""
    try:
        done = subprocess.run([binary, "plugin", "export", str(folder)], capture_output=True, text=True, check=False)
    except OSError as error:
        raise ProgramError(f"cannot run {binary}: {error.strerror}") from error
    script = folder / "openroad" / "librelane.tcl"
    if done.returncode != 0 or not script.is_file():
        raise ProgramError(f"{binary} did not export its OpenROAD scripts: {done.stderr.strip() or 'is it dualplace?'}")
    return script


def read_metrics(summary_path: Path) -> dict[str, int | Decimal]:
    """Turns dualplace's JSON into LibreLane metrics."""
    summary = json.loads(summary_path.read_text(encoding="utf-8"), parse_float=Decimal)
    moved = sum(1 for instance in summary["instances"] if instance["moved"])
    metrics: dict[str, int | Decimal] = {
        "dualplace__macros__placed": moved,
        "dualplace__macros__kept": summary["macros"] - moved,
    }
    if estimate := summary.get("estimate"):
        metrics["dualplace__wirelength__estimated"] = estimate["wirelength_um"]
        metrics["dualplace__congestion__estimated"] = estimate["congestion"]
    return metrics
