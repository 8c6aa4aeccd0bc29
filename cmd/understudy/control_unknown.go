package main

import (
	"fmt"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/load"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/internal/control"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
	"github.com/understudy-plc/understudy/verify/coverage"
)

// newGuard wraps a running controller with what it knows of its own blind
// spots: the situations in its model file, or its surprises.
func newGuard(loaded load.Loaded, running scan.Decider) (*control.Guard, error) {
	guard := &control.Guard{Controller: running}
	if s, ok := running.(controller.Surprised); ok {
		guard.Surprises = s.Surprises
	}
	machine, ok := running.(*logic.Machine)
	if !ok || len(loaded.Unseen) == 0 {
		return guard, nil
	}
	watcher, err := coverage.NewWatcher(machine.Program(), loaded.Unseen)
	guard.Unseen = func(in []tag.Value) string { return describeSituation(watcher.Check(machine, in)) }
	return guard, err
}

func describeSituation(s *model.Situation) string {
	if s == nil {
		return ""
	}
	facts := make([]string, len(s.When))
	for i, f := range s.When {
		facts[i] = fmt.Sprintf("%s=%d", f.Slot, f.Value)
	}
	return strings.Join(facts, " with ")
}
