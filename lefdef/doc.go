// Package lefdef reads what placement needs from LEF and DEF files, and writes a DEF back with new places for some
// components.
//
// [ReadLEF] and [ReadDEF] read. [Design.Write] changes the placement clauses and copies every other byte.
// [Design.WriteCarrying] also moves the components' own blockages, and [Design.WriteResized] also writes a new floorplan.
//
// The syntax is that of LEF/DEF 5.8 and the versions before it. docs/files.md lists what is read, and the limits. A LEF
// PATH or ITERATE array counts as its bounding box. In GROUPS, * is any run of characters, the divider included, and %
// is any one character.
//
// # Accepted silently
//
//   - Gzip, found by content, also if padded with zeros; a pipe in place of a file.
//   - LF, CRLF or CR line ends, a byte-order mark, any 8-bit encoding in comments, and a LEF in UTF-16.
//   - Keywords in any letter case, a doubled semicolon, and semicolons or parentheses with no space around them.
//   - Fractional DEF coordinates, which are rounded, and * for a repeated coordinate.
//   - DEF sections in any order. LEFs in any order, or joined into one file.
//
// # Accepted with a warning
//
// Three warnings of each kind are given for a file, and the rest are counted.
//
//   - A section whose count is wrong is read to its END.
//   - Of two masters of one name, the first holds. Where LEFs differ on the grid or a site, the one with the most routing
//     layers holds.
//   - Left out are an unknown statement, an unknown clause of an IO pin, a reference to something that the DEF lacks, a
//     die with no area, a row with no sites, and tracks with no step.
//   - A Unicode space is read as a blank, and text after END DESIGN is only copied. A UTF-16 DEF is written as UTF-16.
//   - A LEF before 5.6 with no END LIBRARY is read, though it may be cut off.
//
// # Refused
//
// A [Diagnostic] gives the line of the unpacked text, and the column in characters.
//
//   - Files of other kinds, which are named: an empty file, a web page, a Git LFS or git-annex pointer, an archive, other
//     compressions, gzip inside gzip, GDSII, a LEF given as DEF and the reverse.
//   - A DEF that does not reach END DESIGN, a LEF with an open definition, and gzip data that fails its checksum.
//   - Slips that would change the placement: a missing semicolon before a statement that is read; an unknown clause of a
//     component, blockage, region or group; an unknown CLASS or USE; two components or regions of one name; two placement
//     clauses in one component; a negative size, halo or weight.
//
// # Memory
//
// The text of a DEF stays in memory, for the output and for the names, which are not copied. The model adds about 120
// bytes for each component with its net, and 8 for each connection. Sections are parsed in parallel, and nothing by
// recursion.
package lefdef
