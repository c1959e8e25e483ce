// Package wildcard matches whole names against patterns in which * stands for any run of characters.
//
// After a mismatch it is enough to let the latest star take one more character, so a match needs at most
// len(pattern) * len(name) steps. The dialects differ in what stands between the stars:
//
//	def.go    GROUPS of DEF: % is any one byte, and a backslash is part of the name
//	tcl.go    "string match" of Tcl: ? is any one character, [a-z] is a class, and a backslash escapes;
//	          also the settings, which have only * and ?
//	sdc.go    the get_* commands of SDC: ? is any one byte
//	match.go  the loop over the stars
//	index.go  finds the names that begin as a pattern does, so that the others need not be tried
package wildcard
