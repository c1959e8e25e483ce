// Package inputs finds and reads the files of a design. It calls the reader of each format, and knows nothing of placement.
//
//   - glob.go expands patterns of file names as a POSIX shell does, with the braces of bash;
//   - library.go reads what all DEFs of one design share: LEF, Liberty, Verilog and the pin template;
//   - verilog.go reads a DEF, and gives it the netlist of the Verilog if there is one;
//   - bookshelf.go reads a benchmark in place of all those;
//   - names.go makes names from different files comparable.
package inputs
