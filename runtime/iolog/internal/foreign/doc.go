// Package foreign reads recordings as other tools and people save them.
//
// Each format gives a trace: named signals, each a list of texts at times.
// The signals are then put on their sides (sides.go), their texts read as
// values (value.go), and their changes merged into rows (rows.go).
//
// What a file leaves open is an error that names the flag which settles it.
// What is left out or assumed is told to Options.Warn.
package foreign
