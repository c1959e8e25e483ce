#!/usr/bin/env python3
"""Derive a stress case from one design of the benchmark suite, as a new design folder.

  shuffle  the same netlist with meaningless instance names, and its components in random order
  tile     COLUMNS x ROWS unconnected copies on one die

It expects a DEF as OpenROAD writes it, with the die's corner at the origin.
"""
from __future__ import annotations

import argparse
import gzip
import random
import re
import shutil
from collections.abc import Callable
from pathlib import Path


def rewrite(text: str, section: str, change: Callable[[list[str]], list[str]]) -> str:
    """Pass the statements of a section through change."""
    head = re.search(rf"^{section} \d+ ;", text, re.M)
    if not head:
        return text
    end = text.index(f"END {section}", head.end())
    statements = change([s.strip() for s in text[head.end():end].split(";") if s.strip()])
    body = "".join(f"    {s} ;\n" for s in statements)
    return f"{text[:head.start()]}{section} {len(statements)} ;\n{body}{text[end:]}"


def shuffle(text: str) -> str:
    names: dict[str, str] = {"PIN": "PIN"}

    def components(statements: list[str]) -> list[str]:
        random.Random(1).shuffle(statements)
        split = [s.split(None, 2) for s in statements]
        names.update({name: f"n{i}" for i, (_, name, _) in enumerate(split)})
        return [f"- {names[name]} {rest}" for _, name, rest in split]

    def rename(connection: re.Match[str]) -> str:
        return f"( {names[connection[1]]} "

    def nets(statements: list[str]) -> list[str]:
        return [re.sub(r"\( (\S+) ", rename, s) for s in statements]

    return rewrite(rewrite(text, "COMPONENTS", components), "NETS", nets)


def tile(text: str, columns: int, rows: int) -> str:
    die = re.search(r"DIEAREA \( 0 0 \) \( (\d+) (\d+) \)", text)
    core = re.findall(r"^ROW \S+ (\S+) (\d+) (\d+) \w+ DO (\d+) BY 1 STEP (\d+) 0", text, re.M)
    if not die or len(core) < 2:
        raise SystemExit("the DEF needs a rectangular DIEAREA from ( 0 0 ), and rows")
    width, height = int(die[1]), int(die[2])
    site, left, _, sites, step = core[0]
    bottom, second = sorted(int(row[2]) for row in core)[:2]
    pitch = second - bottom
    all_sites = int(sites) + (columns - 1) * width // int(step)
    new_rows = "".join(f"ROW r{i} {site} {left} {bottom + i * pitch} {'FS' if i % 2 else 'N'} DO {all_sites} BY 1 STEP {step} 0 ;\n"
                       for i in range(len(core) + (rows - 1) * height // pitch))
    text = re.sub(r"^ROW .*\n", "", text, flags=re.M)
    text = text.replace(die[0] + " ;\n", f"DIEAREA ( 0 0 ) ( {columns * width} {rows * height} ) ;\n{new_rows}")
    text = re.sub(r"^(TRACKS ([XY]) \d+ DO )(\d+)", lambda m: m[1] + str(int(m[3]) * (columns if m[2] == "X" else rows)), text, flags=re.M)

    def copy(statement: str, k: int) -> str:
        statement = re.sub(r"(^- |\+ NET |\( PIN |\( (?=[^\d\s-])(?!PIN ))", rf"\1t{k}/", statement)
        dx, dy = k % columns * width, k // columns * height
        return re.sub(r"(PLACED|FIXED) \( (\d+) (\d+)", lambda m: f"{m[1]} ( {int(m[2]) + dx} {int(m[3]) + dy}", statement)

    for section in ("COMPONENTS", "PINS", "NETS"):
        text = rewrite(text, section, lambda statements: [copy(s, k) for k in range(columns * rows) for s in statements])
    return text


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("kind", choices=["shuffle", "tile"])
    cli.add_argument("design", type=Path)
    cli.add_argument("out", type=Path)
    cli.add_argument("--columns", type=int, default=5)
    cli.add_argument("--rows", type=int, default=2)
    args = cli.parse_args()
    text = gzip.decompress((args.design / "floorplan.def.gz").read_bytes()).decode("latin-1")
    text = shuffle(text) if args.kind == "shuffle" else tile(text, args.columns, args.rows)
    (args.out / "lef").mkdir(parents=True, exist_ok=True)
    for source in [args.design / "design.json", *(args.design / "lef").iterdir()]:
        shutil.copyfile(source, args.out / source.relative_to(args.design))
    (args.out / "floorplan.def.gz").write_bytes(gzip.compress(text.encode("latin-1"), 1))


if __name__ == "__main__":
    main()
