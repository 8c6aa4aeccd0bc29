// Package yamldoc reads YAML that people write, so that every mistake is
// answered with its line and a remedy.
//
// A reader asks a [Value] for what it expects. A value that is something else
// records the mistake and gives a default, so a reader runs straight through
// and looks at [Value.Err] once, which holds the first mistake.
package yamldoc
