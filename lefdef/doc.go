// Package lefdef reads what placement needs from LEF and DEF files, and writes a DEF back with new places for some
// components and every other byte unchanged.
//
// Files may be gzipped, whatever their names. The syntax is that of LEF/DEF 5.8 and the versions before it, with the
// liberties that real writers take; docs/files.md lists these, and the limits.
package lefdef
