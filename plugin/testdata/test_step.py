"""Runs the step in a LibreLane flow, on the small design and a PDK made for it."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from librelane.common import Path as View
from librelane.flows import Flow, FlowError, SequentialFlow
from librelane.state import DesignFormat, State
from librelane.steps import Step

DATA = Path(__file__).parent.absolute()
STEP = "Dualplace.MacroPlacement"

PDK = """
set ::env(STD_CELL_LIBRARY) cells
foreach {name value} {
  VDD_PIN VDD GND_PIN VSS SCL_POWER_PINS VDD SCL_GROUND_PINS VSS PLACE_SITE core ENDCAP_CELL CAP
  DEFAULT_CORNER nom STA_CORNERS nom PRIMARY_GDSII_STREAMOUT_TOOL klayout FILL_CELLS CAP DECAP_CELLS CAP
  CELL_PAD_EXCLUDE CAP OUTPUT_CAP_LOAD 1 MAX_FANOUT_CONSTRAINT 1 CLOCK_UNCERTAINTY_CONSTRAINT 1
  CLOCK_TRANSITION_CONSTRAINT 1 TIME_DERATING_CONSTRAINT 1 IO_DELAY_CONSTRAINT 1 SYNTH_DRIVING_CELL BUF/Y
  SYNTH_TIEHI_CELL BUF/Y SYNTH_TIELO_CELL BUF/Y SYNTH_BUFFER_CELL BUF/A/Y
  GRT_LAYER_ADJUSTMENTS 0.5
  RT_MIN_LAYER m1 RT_MAX_LAYER m3 PDN_RAIL_LAYER m1 PDN_VERTICAL_LAYER m2 PDN_HORIZONTAL_LAYER m3 PDN_RAIL_WIDTH 0.2 PDN_RAIL_OFFSET 0
  PDN_VWIDTH 0.8 PDN_VSPACING 1 PDN_VPITCH 40 PDN_VOFFSET 3 PDN_HWIDTH 0.8 PDN_HSPACING 1 PDN_HPITCH 12 PDN_HOFFSET 3
} {
  set ::env($name) $value
}
foreach name {VWIDTH HWIDTH VSPACING HSPACING VOFFSET HOFFSET} {
  set ::env(PDN_CORE_RING_$name) 1
}
set empty $::env(PDK_ROOT)/empty
foreach name {CELL_LEFS CELL_GDS SYNTH_EXCLUDED_CELL_FILE PNR_EXCLUDED_CELL_FILE} {
  set ::env($name) $empty
}
set ::env(TECH_LEFS) [list * $empty]
set ::env(LIB) [list * [file join $::env(PDK_ROOT) small.lib]]
"""


class OneStep(SequentialFlow):
    Steps = [Step.factory.get(STEP)]


class InLibreLane(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(dir=".")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).absolute()
        settings = self.folder / "small" / "libs.tech" / "librelane"
        (settings / "cells").mkdir(parents=True)
        (settings / "config.tcl").write_text(PDK)
        (settings / "cells" / "config.tcl").touch()
        (self.folder / "empty").touch()
        shutil.copy(DATA / "small.lib", self.folder)
        self.odb = self.folder / "in.odb"
        self.openroad(f"read_lef {{{DATA}/small.lef}}; read_def {{{DATA}/small.def}}; write_db {{{self.odb}}}")

    def openroad(self, script):
        path = self.folder / "script.tcl"
        path.write_text(script)
        return subprocess.check_output(["openroad", "-no_init", "-no_splash", "-exit", path], text=True)

    def place(self, odb, **variables):
        halos = {f"{kind}_{axis}_HALO": 2 for kind in ("FP_MACRO", "PDN") for axis in ("HORIZONTAL", "VERTICAL")}
        config = {"DESIGN_NAME": "small", "PNR_SDC_FILE": str(DATA / "small.sdc"), **halos, **variables}
        flow = OneStep(config, pdk="small", pdk_root=str(self.folder), design_dir=str(self.folder))
        tag = f"run{len(list(self.folder.glob('runs/*')))}"
        state = flow.start(with_initial_state=State({DesignFormat.ODB: View(odb)}), tag=tag)
        return state, Path(flow.step_objects[0].step_dir)

    def test_new_database_has_the_macros_and_keeps_the_located_one(self):
        state, step_dir = self.place(self.odb, DUALPLACE_HALO=[3, 1], DUALPLACE_SEED=4)
        listing = self.openroad(
            f"read_db {{{state[DesignFormat.ODB]}}}\n"
            'foreach i [[ord::get_db_block] getInsts] {puts "[$i getName] [$i getLocation] [$i isFixed]"}'
        )
        self.assertIn("rom 16000 16000 1", listing)
        for instance in json.loads((step_dir / "dualplace.json").read_text())["instances"]:
            self.assertIn("{name} {x} {y} 1".format(**instance), listing)
            self.assertEqual((instance["halo"]["left"], instance["halo"]["top"]), (6000, 2000))
        self.assertEqual((state.metrics["dualplace__macros__placed"], state.metrics["dualplace__macros__kept"]), (3, 1))
        log = (step_dir / "dualplace-macroplacement.log").read_text()
        self.assertNotIn("no vertical straps", log)
        self.assertIn("pdngen powers every row", log)
        self.assertEqual(json.loads((step_dir / "dualplace.json").read_text())["estimate"]["timing"]["endpoints"], 1)

    def test_clocks_are_ideal_without_a_warning(self):
        log = (self.place(self.odb)[1] / "dualplace-macroplacement.log").read_text()
        self.assertIn("Estimated period", log)
        self.assertNotIn("set_propagated_clock is left out", log)

    def test_default_corner_gives_the_liberty(self):
        corners = {name: [shutil.copy(DATA / "small.lib", str(self.folder / f"{name}.lib"))] for name in ("fast", "nom")}
        spy = self.folder / "spy"
        spy.write_text(f'#!/bin/sh\necho "$@" >>"{self.folder}/flags"\nexec "{os.environ["DUALPLACE_BIN"]}" "$@"\n')
        spy.chmod(0o755)
        self.place(self.odb, PNR_CORNERS=list(corners), LIB=corners, DUALPLACE_BIN=str(spy))
        flags = (self.folder / "flags").read_text()
        self.assertIn("nom.lib", flags)
        self.assertNotIn("fast.lib", flags)

    def test_constraints_that_cannot_be_read_cost_only_the_timing(self):
        (self.folder / "broken.sdc").write_text("create_clock -period\n")
        state, step_dir = self.place(self.odb, PNR_SDC_FILE=str(self.folder / "broken.sdc"))
        self.assertEqual(state.metrics["dualplace__macros__placed"], 3)
        self.assertIn("placing without timing", (step_dir / "dualplace-macroplacement.log").read_text())

    def test_obstructions_of_later_steps_are_not_left_in_the_design(self):
        box = [["m3", 90, 70, 100, 80]]
        state, step_dir = self.place(self.odb, ROUTING_OBSTRUCTIONS=box, PDN_OBSTRUCTIONS=box)
        self.assertNotIn("- LAYER m3", Path(state[DesignFormat.DEF]).read_text())
        self.assertIn("pdngen powers every row", (step_dir / "dualplace-macroplacement.log").read_text())

    def test_nothing_to_place_passes_the_database_on(self):
        placed = self.place(self.odb)[0][DesignFormat.ODB]
        self.assertEqual(self.place(placed)[0][DesignFormat.ODB], placed)

    def test_no_room_stops_the_flow_with_the_cause(self):
        with self.assertRaisesRegex(FlowError, "cannot fit"):
            self.place(self.odb, DUALPLACE_HALO=[20])

    def test_missing_binary_says_what_to_do(self):
        with mock.patch.dict(os.environ, DUALPLACE_BIN="absent"), self.assertRaisesRegex(FlowError, "DUALPLACE_BIN"):
            self.place(self.odb)

    def test_classic_flow_takes_the_step_before_the_rows_are_cut(self):
        steps = [step.id for step in Flow.factory.get("Classic").Substitute({"+Odb.ManualMacroPlacement": STEP}).Steps]
        at = steps.index(STEP)
        self.assertEqual(steps[at - 1 : at + 2], ["Odb.ManualMacroPlacement", STEP, "OpenROAD.CutRows"])


if __name__ == "__main__":
    unittest.main()
