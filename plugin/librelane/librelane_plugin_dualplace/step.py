"""The LibreLane step."""

# LibreLane need not be installed where this is type-checked.
# mypy: disable-error-code="import", allow-subclassing-any, allow-untyped-decorators

from decimal import Decimal
from pathlib import Path
from typing import Any, List, Optional

from librelane.common import Path as ConfigPath
from librelane.config import Variable
from librelane.state import DesignFormat, State
from librelane.steps import MetricsUpdate, Odb, OpenROAD, OpenROADStep, Step, StepError, ViewsUpdate

from . import program

# These reach the binary as its own DUALPLACE_ variables. LibreLane reads the types, and only in typing's spelling.
_OWN_VARIABLES = [
    Variable("DUALPLACE_BIN", Optional[ConfigPath], "The dualplace binary. By default that on `PATH`, or our own."),
    Variable("DUALPLACE_CONFIG", Optional[ConfigPath], "A dualplace settings file, for fences, guides and the like."),
    Variable(
        "DUALPLACE_HALO",
        Optional[List[Decimal]],
        "Clear space around each macro: one number; x and y; or left, bottom, right and top."
        " By default `FP_MACRO_HORIZONTAL_HALO` and `FP_MACRO_VERTICAL_HALO`, or less if there is no room.",
        units="µm",
    ),
    Variable("DUALPLACE_EFFORT", Optional[int], "1 to 9: more time for shorter wires."),
    Variable("DUALPLACE_SEED", Optional[int], "Another seed gives another placement."),
    Variable("DUALPLACE_STYLE", Optional[str], "`free`, or `banks` for arrays of equal macros."),
    Variable("DUALPLACE_KEEP", Optional[ConfigPath], "An earlier DEF or `dualplace.json`, whose macros stay if they can."),
    Variable("DUALPLACE_NO_TIMING", Optional[bool], "Place without the Liberty and the constraints."),
    Variable(
        "DUALPLACE_PDN_TIME_LIMIT",
        Optional[Decimal],
        "The longest that a run of the power grid script may take, on a copy of the design.",
        units="s",
    ),
]


def _variables_of_later_steps() -> list[Variable]:
    """A step sees only the variables that it declares, and the macros must suit what these steps will do."""
    wanted = {
        OpenROAD.GlobalPlacement: {"PL_TARGET_DENSITY_PCT"},
        OpenROAD.IOPlacement: {"FP_DEF_TEMPLATE", "IO_EXCLUDE_PIN_REGION"},
        OpenROAD.GlobalRouting: {"GRT_ADJUSTMENT", "GRT_LAYER_ADJUSTMENTS", "RT_CLOCK_MIN_LAYER", "RT_CLOCK_MAX_LAYER"},
    }
    steps = [OpenROAD.CutRows, Odb.AddPDNObstructions, OpenROAD.GeneratePDN, Odb.AddRoutingObstructions]
    variables = [variable for step in steps for variable in step.config_vars]
    variables += [variable for step, names in wanted.items() for variable in step.config_vars if variable.name in names]
    return list({variable.name: variable for variable in variables}.values())


@Step.factory.register()
class MacroPlacement(OpenROADStep):
    """
    Places the macros that have no location, for short wires, and keeps the others where they are.

    Insert it after ``Odb.ManualMacroPlacement``.
    """

    id = "Dualplace.MacroPlacement"
    name = "Macro Placement"
    long_name = "Macro Placement (dualplace)"

    inputs = [DesignFormat.ODB]
    outputs = [DesignFormat.ODB, DesignFormat.DEF]

    config_vars = _variables_of_later_steps() + _OWN_VARIABLES

    def get_script_path(self) -> str:
        configured = self.config["DUALPLACE_BIN"]
        try:
            binary = program.find_binary(str(configured) if configured else None)
            if warning := program.version_warning(binary):
                self.warn(warning)
            return str(program.export_script(binary, Path(self.step_dir).absolute() / "plugin"))
        except program.ProgramError as error:
            raise StepError(f"{self.id}: {error}") from None

    def run(self, state_in: State, **kwargs: Any) -> tuple[ViewsUpdate, MetricsUpdate]:
        kwargs, env = self.extract_env(kwargs)
        # Constraints propagate their clocks unless they are told that there is no clock tree yet.
        env["OPENLANE_SDC_IDEAL_CLOCKS"] = "1"
        views, metrics = super().run(state_in, env=env, **kwargs)
        summary = Path(self.step_dir) / "dualplace.json"
        if summary.is_file():
            metrics.update(program.read_metrics(summary))
        return views, metrics
