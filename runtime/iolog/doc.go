// Package iolog reads and writes logs of a PLC's inputs and outputs.
//
// A log is a table with a row for each scan in which a value changed, and for
// the first and the last scan:
//
//	time,start AT %IX0.0,stop AT %IX0.1,motor AT %QX0.0
//	0.000,0,0,0
//	3.420,1,0,1
//	# gap
//	9.100,0,0,1
//
// The line "# gap" says that nothing is known of the time between two rows.
// Any other line that starts with "# " is a comment.
//
// [Reader] and [Writer] stream that format, and hold one row at a time. The same
// reader takes other tools' files and tables as people save them, which it
// reads whole; docs/logs.md lists them, and [Options] settles what they leave
// open.
package iolog
