package main

import (
	"github.com/spf13/pflag"

	"github.com/understudy-plc/understudy/internal/sat"
)

// addSolverFlag adds --solver, whose value is for [sat.Find].
func addSolverFlag(flags *pflag.FlagSet, name *string) {
	flags.StringVar(name, "solver", sat.Auto, "the SAT `solver`: auto, builtin, cadical, kissat, or the path of one that reads DIMACS")
}
