package cell_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/cell"
	"github.com/understudy-plc/understudy/tag"
)

// bench works a cell by hand.
type bench struct {
	*plant.Plant
	cell  *cell.Cell
	image tag.Image
	now   time.Duration
}

func newBench() *bench {
	p := cell.New(cell.Default(), 1)
	c, _ := plant.Find[*cell.Cell](p)
	return &bench{Plant: p, cell: c, image: p.Tags().NewImage()}
}

// drive holds some outputs on, and all others off, for some seconds.
func (b *bench) drive(seconds int, outputs ...string) {
	for i, t := range b.Tags().Outputs {
		b.image.Out[i] = tag.Bool(slices.Contains(outputs, t.Name))
	}
	for end := b.now + time.Duration(seconds)*time.Second; b.now < end; b.now += 20 * time.Millisecond {
		_ = b.Sense(b.now, b.image.In)
		_ = b.Actuate(b.now, b.image.Out)
	}
}

func (b *bench) loadDaecha() {
	b.drive(6)
	b.drive(5, "PrtLDR_FORWARD")
	b.drive(6, "RBT1_READY", "RBT1_PRT_PICK")
	b.drive(17, "RBT1_READY", "RBT1_PRT_MOVE", "PrtLDR_BACKWARD")
}

func Example() {
	b := newBench()
	b.loadDaecha()
	b.drive(5, "RBT1_READY", "RBT1_RET_HOME", "DCLAMP_CLOSE")
	b.drive(12, "RBT2_READY", "RBT2_APPROACH", "RBT2_SEAL")
	state := b.cell.State()
	fmt.Println(state.Part == cell.OnDaecha, state.Sealed, state.Clamps)
	b.drive(6, "RBT2_READY", "RBT2_RET_HOME", "DCHA_FORWARD")
	b.drive(4, "DCLAMP_OPEN")
	fmt.Println(b.cell.State().Made, "made,", len(b.Incidents()), "incidents")
	// Output:
	// true true [1 1]
	// 1 made, 0 incidents
}

func TestMisuseIsAnIncident(t *testing.T) {
	for want, misuse := range map[string]func(*bench){
		"missed": func(b *bench) { b.drive(6, "RBT1_READY", "RBT1_PRT_PICK") },
		"dropped": func(b *bench) {
			b.drive(2, "DCLAMP_CLOSE")
			b.loadDaecha()
		},
		"unsealed": func(b *bench) {
			b.loadDaecha()
			b.drive(8, "DCHA_FORWARD")
		},
		"collision": func(b *bench) { b.drive(4, "RBT2_READY", "RBT2_APPROACH", "DCHA_FORWARD") },
	} {
		b := newBench()
		misuse(b)
		if got := b.Incidents(); len(got) != 1 || got[0].Kind != want || b.cell.State().Made != 0 {
			t.Errorf("want %s, got %v", want, got)
		}
	}
}

func TestARobotStandsStillUnlessReady(t *testing.T) {
	b := newBench()
	b.drive(2, "RBT1_PRT_PICK")
	b.drive(2, "RBT1_READY", "RBT1_PRT_MOVE")
	if got := b.cell.State().Robots[0]; got != (cell.RobotState{}) {
		t.Errorf("it moved to %+v", got)
	}
}
