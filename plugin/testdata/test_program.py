"""Tests of the Python package that need no LibreLane. $DUALPLACE_BIN names a real binary."""

import importlib.util
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock


def load_program(plugins):
    """Importing the package would import LibreLane."""
    source = Path(plugins, "librelane", "librelane_plugin_dualplace", "program.py")
    spec = importlib.util.spec_from_file_location("program", source)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


program = load_program(os.environ["PLUGINS"])
BINARY = os.environ["DUALPLACE_BIN"]
DATA = Path(__file__).parent


class Program(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_configured_binary_wins_over_variable_and_path(self):
        with mock.patch.dict(os.environ, DUALPLACE_BIN="absent"):
            self.assertEqual(program.find_binary(BINARY), BINARY)
            with self.assertRaisesRegex(program.ProgramError, '"absent", which is not a program'):
                program.find_binary(None)

    def test_binary_is_found_on_path(self):
        with mock.patch.dict(os.environ, DUALPLACE_BIN="", PATH=os.path.dirname(BINARY)):
            self.assertEqual(program.find_binary(None), BINARY)
        with mock.patch.dict(os.environ, DUALPLACE_BIN="", PATH=str(self.folder)):
            with self.assertRaisesRegex(program.ProgramError, "not on PATH"):
                program.find_binary(None)

    def test_binary_that_exported_the_package_is_found(self):
        program.export_script(BINARY, self.folder)
        with mock.patch.dict(os.environ, DUALPLACE_BIN="", PATH=str(self.folder)):
            self.assertTrue(os.path.samefile(load_program(self.folder).find_binary(None), BINARY))

    def test_only_another_version_gets_a_warning(self):
        program.export_script(BINARY, self.folder)
        exported = load_program(self.folder)
        other = self.folder / "other"
        other.write_text("#!/bin/sh\necho dualplace version v0.0.1\n")
        other.chmod(0o755)
        self.assertIsNone(exported.version_warning(BINARY))
        self.assertIn("is version v0.0.1, but", exported.version_warning(str(other)))

    def test_script_comes_from_the_binary(self):
        self.assertIn("CURRENT_ODB", program.export_script(BINARY, self.folder / "a b").read_text())

    def test_another_program_is_not_taken_for_dualplace(self):
        with self.assertRaisesRegex(program.ProgramError, "did not export"):
            program.export_script("true", self.folder)

    def test_metrics_count_placed_and_kept_macros(self):
        summary = self.folder / "summary.json"
        files = ["--lef", DATA / "small.lef", "--def", DATA / "small.def", "--out", self.folder / "out.def"]
        subprocess.run([BINARY, "place", "--quiet", *files, "--json", summary], check=True)
        metrics = program.read_metrics(summary)
        self.assertEqual((metrics["dualplace__macros__placed"], metrics["dualplace__macros__kept"]), (3, 1))
        self.assertGreater(metrics["dualplace__wirelength__estimated"], 0)


if __name__ == "__main__":
    unittest.main()
