// Package flow does what the dualplace command does: it reads a design from files, places or judges its macros, and
// writes the results. A design is LEF with DEF or Verilog, and for timing Liberty and SDC; or a Bookshelf benchmark.
//
// Describe the work as a [Job], whose settings have the keys of the settings file, and pass it to [Place], [Size], [Check]
// or [Eval]. Each returns what the command writes as JSON. To place a problem that is in no file, use package placer.
package flow
