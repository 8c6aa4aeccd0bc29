package main

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/understudy-plc/understudy/controller/load"
)

// withNets adds the PNML file of each interpreted net to a command's inputs.
func withNets(inputs ...string) []string {
	all := slices.Clone(inputs)
	for _, input := range inputs {
		if pnml := load.NetFile(input); pnml != "" {
			all = append(all, pnml)
		}
	}
	return all
}

// samePath reports whether two paths lead to one file, which need not exist yet.
func samePath(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	a, b = filepath.Clean(a), filepath.Clean(b)
	return a == b || filepath.Base(a) == filepath.Base(b) && samePath(filepath.Dir(a), filepath.Dir(b))
}
