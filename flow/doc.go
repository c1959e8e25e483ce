// Package flow does what the dualplace command does: it reads LEF and DEF files, places or judges their macros, and
// writes the results.
//
// Describe the work as a [Job], whose settings have the keys of the settings file, and pass it to [Place], [Size], [Check]
// or [Eval]. Each returns what the command prints as JSON. To place a problem that is not in LEF and DEF, use package placer.
package flow
