package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"dualplace/flow"
	"dualplace/plugin"
	"dualplace/plugin/internal/exported"
)

//go:embed settings.yaml
var settingsTemplate string

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "dualplace",
		Short: "A macro placer: LEF and a floorplan DEF in, a legal placed DEF out",
		Long: `dualplace places the macros of a chip: LEF and a floorplan DEF in, a legal placed DEF out.

Exit status: 0 done and legal, 1 illegal or no room, 2 bad input or usage, 70 internal error, 130 interrupted.`,
		Example: `  dualplace place --lef tech.lef --lef 'lef/*.lef' --def floorplan.def --out placed.def
  dualplace check --lef tech.lef --lef 'lef/*.lef' --def placed.def --halo 5`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	root.AddCommand(placeCommand(), sizeCommand(), checkCommand(), evalCommand(), initCommand(), pluginCommand())
	return root
}

const settingsNote = `

Lengths are microns. Each flag can also be a variable, such as DUALPLACE_HALO, or a key in the --config file.`

func placeCommand() *cobra.Command {
	return jobCommand(forPlace, flow.Place, &cobra.Command{
		Use:   "place --lef FILE... --def FILE --out FILE",
		Short: "Place the macros of a floorplan",
		Long:  "Place the macros of a floorplan. The result is checked, and files are written only if it is legal." + settingsNote,
		Example: `  dualplace place --lef tech.lef --lef cells.lef --lef ram.lef --def floorplan.def --out placed.def
  dualplace place --lef 'lef/*.lef' --def floorplan.def --out placed.def --halo 10,5 --report placed.html
  dualplace place --config dualplace.yaml --unfix 'soc/cache/*' --effort 8 --seed 3
  dualplace place --bookshelf ibm01.aux --density 1 --out placed.pl`,
	})
}

func sizeCommand() *cobra.Command {
	return jobCommand(forSize, flow.Size, &cobra.Command{
		Use:   "size --lef FILE... (--verilog FILE... | --def FILE) --out FILE",
		Short: "Find the smallest die, and place the macros on it",
		Long: "Find the smallest core in which the macros fit, the cells have room and the wires route, and write that floorplan\n" +
			"with its macros placed." + settingsNote,
		Example: `  dualplace size --lef 'lef/*.lef' --verilog netlist.v --halo 5 --density 0.6 --out sized.def --report sized.html
  dualplace size --lef 'lef/*.lef' --def floorplan.def --aspect 1 --out sized.def`,
	})
}

func checkCommand() *cobra.Command {
	return jobCommand(forCheck, flow.Check, &cobra.Command{
		Use:   "check --lef FILE... --def FILE",
		Short: "Judge a placed DEF by the rules",
		Long:  "Judge a placed DEF by the rules that place obeys, and list each violation." + settingsNote,
		Example: `  dualplace check --lef 'lef/*.lef' --def placed.def --halo 5 --image violations.png
  dualplace check --lef 'lef/*.lef' --def placed.def --floorplan floorplan.def --json -`,
	})
}

func evalCommand() *cobra.Command {
	return jobCommand(forEval, flow.Eval, &cobra.Command{
		Use:   "eval --lef FILE... [--def] FILE...",
		Short: "Rank placements of one design",
		Long:  "Rank placed DEFs of one design after a quick placement of the cells and a global routing. Those that route come first." + settingsNote,
		Example: `  dualplace eval --lef 'lef/*.lef' --def ours.def --def mine.def --halo 5 --report both.html
  dualplace eval --lef 'lef/*.lef' --json ranks.json runs/*.def`,
	})
}

func jobCommand[T any](which commandSet, work func(context.Context, flow.Job) (T, error), cmd *cobra.Command) *cobra.Command {
	addFlags(cmd, which)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		settings, err := givenSettings(cmd, which, args)
		if err != nil {
			return err
		}
		job := flow.Job{Settings: settings, Environ: os.Environ(), Stdout: cmd.OutOrStdout(), Stderr: cmd.ErrOrStderr()}
		_, err = work(cmd.Context(), job)
		return err
	}
	return cmd
}

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [FILE]",
		Short:   "Write a commented settings file",
		Long:    "Write a commented settings file in YAML, by default dualplace.yaml. With - it is printed.",
		Example: "  dualplace init\n  dualplace place --config dualplace.yaml",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := append(args, "dualplace.yaml")[0]
			if path == "-" {
				_, err := io.WriteString(cmd.OutOrStdout(), settingsTemplate)
				return err
			}
			if err := writeTemplate(path); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it, then run: dualplace place --config %[1]s\n", path)
			return err
		},
	}
}

func writeTemplate(path string) error {
	if hasSuffix(path, ".json", ".toml") {
		return fmt.Errorf("found %s, expected a name such as dualplace.yaml: the file is YAML", path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, os.ErrExist) {
		return fmt.Errorf("%s exists already; remove it or name another file", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(settingsTemplate)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}

func pluginCommand() *cobra.Command {
	parent := &cobra.Command{
		Use:   "plugin",
		Short: "The plugins for OpenROAD and the flows built on it",
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	parent.AddCommand(&cobra.Command{
		Use:     "export DIR",
		Short:   "Write the plugins into a folder",
		Example: "  dualplace plugin export ~/dualplace-plugins",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := exportPlugins(args[0]); err != nil {
				return err
			}
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "Wrote the plugins to", args[0])
			return err
		},
	})
	return parent
}

func exportPlugins(dir string) error {
	if err := plugin.Export(dir); err != nil {
		return err
	}
	// Where the system does not tell, the plugins look on PATH alone.
	binary, _ := os.Executable()
	return exported.RecordExporter(dir, versionText(), binary)
}
