package coverage

import (
	"fmt"
	"slices"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/model"
	"github.com/understudy-plc/understudy/tag"
)

// Watcher tells whether a scan is about to begin in one of some situations.
type Watcher struct {
	situations []model.Situation
	tests      [][]test
}

type test struct {
	slot  logic.Ref
	input int // or -1
	value int64
}

// NewWatcher prepares to watch machines that run p.
func NewWatcher(p *logic.Program, situations []model.Situation) (*Watcher, error) {
	w, inputs := &Watcher{situations: situations}, p.Located(tag.Input)
	for _, s := range situations {
		if len(s.When) == 0 {
			return nil, fmt.Errorf("the unseen situation %q has no condition; learn the model again", s.Instruction)
		}
		var tests []test
		for _, f := range s.When {
			slot := slotNamed(p, f.Slot)
			if slot < 0 {
				return nil, fmt.Errorf("an unseen situation names %q, which the controller does not have; learn the model again", f.Slot)
			}
			tests = append(tests, test{slot, slices.Index(inputs, slot), f.Value})
		}
		w.tests = append(w.tests, tests)
	}
	return w, nil
}

// Check returns the first situation that holds, or nil. Call it before a scan,
// with the inputs that the scan is to read. It does not allocate.
func (w *Watcher) Check(m *logic.Machine, inputs []tag.Value) *model.Situation {
	fails := func(t test) bool {
		if t.input >= 0 {
			return inputs[t.input] != t.value
		}
		return m.Get(t.slot) != t.value
	}
	for i, tests := range w.tests {
		if !slices.ContainsFunc(tests, fails) {
			return &w.situations[i]
		}
	}
	return nil
}
