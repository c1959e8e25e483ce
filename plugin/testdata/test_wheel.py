"""Builds a wheel of $DUALPLACE_BIN, and installs it as a user would."""

import os
import subprocess
import sys
import unittest
import venv
from pathlib import Path

DATA = Path(__file__).parent
TOOLS = DATA.parent.parent / "tools"
sys.path.insert(0, str(TOOLS))

from build_wheel import PLATFORM_TAGS, python_version  # noqa: E402

# LibreLane looks for top-level modules by this prefix. Importing the package would import LibreLane.
ASK_PLUGIN = """
import pkgutil, sys
[found] = [module for module in pkgutil.iter_modules() if module.name.startswith("librelane_plugin_")]
sys.path.insert(0, f"{found.module_finder.path}/{found.name}")
import program
print(program.find_binary(None))
print(program.version_warning(program.find_binary(None)))
"""


class Wheel(unittest.TestCase):
    def test_versions_are_spelled_for_pip(self):
        for described, expected in {
            "v1.2.3": "1.2.3",
            "v1.2.0-rc.1": "1.2.0rc1",
            "v1.2.3-4-g076c494-dirty": "1.2.3+4.g076c494.dirty",
            "076c494": "0+076c494",
            "0123456": "0+123456",
        }.items():
            self.assertEqual(python_version(described), expected)

    def test_pip_installs_the_binary_and_a_plugin_that_finds_it(self):
        # The other platforms' wheels hold only this script, so pip has to choose by the tags.
        native = subprocess.check_output(["go", "env", "GOOS", "GOARCH"], text=True).split()
        if "-".join(native) not in PLATFORM_TAGS:
            self.skipTest("this platform has no wheel")
        for platform in PLATFORM_TAGS:
            binary = os.environ["DUALPLACE_BIN"] if platform.split("-") == native else __file__
            subprocess.run([sys.executable, TOOLS / "build_wheel.py", binary, "v1.2.3-4-gabc", platform, "."], check=True)
        venv.create("fresh", with_pip=True)
        programs = Path("fresh", "bin").absolute()
        bare = {"PATH": os.getcwd()}
        subprocess.run([programs / "python", "-m", "pip", "install", "--no-index", "-f", ".", "dualplace"], env=bare, check=True)

        binary, warning = subprocess.check_output([programs / "python", "-c", ASK_PLUGIN], env=bare, text=True).splitlines()
        self.assertTrue(os.path.samefile(binary, programs / "dualplace"))
        self.assertIn("is of v1.2.3-4-gabc", warning)
        files = ["--lef", DATA / "small.lef", "--def", DATA / "small.def", "--out", "placed.def"]
        subprocess.run([binary, "place", "--effort=1", *files], env=bare, check=True)
        subprocess.run([binary, "check", "--lef", DATA / "small.lef", "--def", "placed.def"], env=bare, check=True)


if __name__ == "__main__":
    unittest.main()
