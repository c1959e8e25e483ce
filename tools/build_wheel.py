#!/usr/bin/env python3
"""Packs a binary and the LibreLane plugin into a wheel, so that one `pip install` gives both."""

import argparse
import base64
import hashlib
import re
import stat
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = "librelane_plugin_dualplace"

# The binary needs no C library on Linux, and Go needs macOS 12.
PLATFORM_TAGS = {
    "linux-amd64": ["manylinux2014_x86_64", "musllinux_1_1_x86_64"],
    "linux-arm64": ["manylinux2014_aarch64", "musllinux_1_1_aarch64"],
    "darwin-amd64": ["macosx_12_0_x86_64"],
    "darwin-arm64": ["macosx_12_0_arm64"],
}

METADATA = """\
Metadata-Version: 2.1
Name: dualplace
Version: {version}
Summary: A macro placer for open chip-design flows, with its LibreLane plugin
License: Apache-2.0
Requires-Python: >=3.10
"""


def python_version(described: str) -> str:
    """Spells the output of `git describe` as PEP 440 demands. A commit with no tag before it is version 0."""
    tag = re.match(r"v?(\d+(?:\.\d+)+)(?:-?(a|b|rc)\.?(\d+))?(?=$|[-+])", described)
    release = "".join(tag.groups("")) if tag else "0"
    words = re.findall(r"[a-z0-9]+", described[tag.end() if tag else 0 :].lower())
    local = ".".join(str(int(word)) if word.isdigit() else word for word in words)
    return f"{release}+{local}" if local else release


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(binary: Path, described: str, tags: list[str], folder: Path) -> None:
    version = python_version(described)
    stem = f"dualplace-{version}"
    script, info = f"{stem}.data/scripts/dualplace", f"{stem}.dist-info"
    source = ROOT / "plugin" / "librelane" / PACKAGE
    files = {f"{PACKAGE}/{path.name}": path.read_bytes() for path in sorted([*source.glob("*.py"), source / "py.typed"])}
    # The installer chooses the binary's path, so the plugin asks it for that.
    files[f"{PACKAGE}/exporter.txt"] = f"{described}\n".encode()
    files[script] = binary.read_bytes()
    files[f"{info}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    head = "Wheel-Version: 1.0\nGenerator: dualplace\nRoot-Is-Purelib: false\n"
    files[f"{info}/WHEEL"] = (head + "".join(f"Tag: py3-none-{tag}\n" for tag in tags)).encode()
    files[f"{info}/RECORD"] = ("".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()
    with zipfile.ZipFile(folder / f"{stem}-py3-none-{'.'.join(tags)}.whl", "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if name == script else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("version", help="what the binary's --version gives")
    parser.add_argument("platform", help="Go's system and architecture, such as linux-amd64")
    parser.add_argument("folder", type=Path, help="where the wheel goes")
    args = parser.parse_args()
    if args.platform not in PLATFORM_TAGS:
        print(f"warning: no wheel for {args.platform}; add its tags to {Path(__file__).name}", file=sys.stderr)
        return
    try:
        write_wheel(args.binary, args.version, PLATFORM_TAGS[args.platform], args.folder)
    except OSError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
