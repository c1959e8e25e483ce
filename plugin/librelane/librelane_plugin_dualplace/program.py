"""The dualplace binary and its summary. Nothing here needs LibreLane."""

import importlib.metadata
import json
import os
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path


class ProgramError(Exception):
    """The binary is missing or does not work."""


def exporter() -> tuple[str, str]:
    """Returns the version and the path of the binary that this package came with. Each is empty if unknown."""
    record = Path(__file__).with_name("exporter.txt")
    version, _, path = os.fsdecode(record.read_bytes() if record.is_file() else b"").rstrip("\n").partition("\n")
    return version, str(record.parent / path) if path else _binary_of_wheel()


def _binary_of_wheel() -> str:
    try:
        files = importlib.metadata.files("dualplace") or []
    except importlib.metadata.PackageNotFoundError:
        return ""
    return next((str(file.locate()) for file in files if file.name == "dualplace"), "")


def find_binary(configured: str | None) -> str:
    """Returns the absolute path of the configured binary, else of $DUALPLACE_BIN, of dualplace on PATH, or of our own."""
    name = configured or os.environ.get("DUALPLACE_BIN")
    found = shutil.which(name or "dualplace")
    if found is None and not name:
        found = shutil.which(exporter()[1])
    if found is not None:
        return os.path.abspath(found)
    if name:
        raise ProgramError(f'DUALPLACE_BIN is "{name}", which is not a program')
    raise ProgramError("dualplace is not on PATH; put it there, or set DUALPLACE_BIN to its path")


def version_warning(binary: str) -> str | None:
    """Says so if the binary is not of this package's version. One that cannot run is left for the run to explain."""
    ours = exporter()[0]
    try:
        answer = subprocess.run([binary, "--version"], capture_output=True, text=True, check=False).stdout
    except OSError:
        return None
    its = answer.strip().partition("dualplace version ")[2]
    if ours and its and its != ours:
        return f"{binary} is version {its}, but the plugin in {Path(__file__).parent} is of {ours}; install both anew"
    return None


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
