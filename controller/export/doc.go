// Package export writes a scan program for a new PLC: as Structured Text, as a
// ladder diagram in PLCopen XML, or as a picture of that ladder.
//
// Tags keep their addresses. They keep their names too, unless a name is no
// legal identifier; the declaration then carries the old name as a comment.
package export
