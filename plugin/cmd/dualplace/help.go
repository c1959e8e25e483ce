package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// printUsageBySubject stands in for cobra's usage, which has all flags in one list.
func printUsageBySubject(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	for _, subject := range subjects {
		set := pflag.NewFlagSet(subject.title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, f := range subject.flags {
			if taken := cmd.Flags().Lookup(f.name); taken != nil && set.Lookup(f.name) == nil {
				set.AddFlag(taken)
			}
		}
		if set.HasFlags() {
			fmt.Fprintf(&text, "\n%s:\n", subject.title)
			// pflag leaves room for short flags, of which there are none.
			text.WriteString(strings.ReplaceAll(set.FlagUsages(), "      --", "  --"))
		}
	}
	cmd.Print(text.String())
	return nil
}
