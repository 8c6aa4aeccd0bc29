package processing_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/internal/bench"
	"github.com/understudy-plc/understudy/plant/processing"
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	tags := processing.New(processing.Default(), 1).Tags()
	fmt.Println(tag.Names(tags.Inputs))
	fmt.Println(tag.Names(tags.Outputs))
	// Output:
	// [start stop part_at_input part_at_test part_at_drill in_position test_passed clamped drill_up drill_down]
	// [turn probe clamp spindle lower_drill raise_drill eject running]
}

type station struct {
	*bench.Bench
	*processing.Station
}

// withPart returns a station that has brought one part to a place.
func withPart(t *testing.T, load string, place int) station {
	p := processing.New(processing.Default(), 1)
	device, _ := plant.Find[*processing.Station](p)
	s := station{bench.New(t, p), device}
	s.Do(load)
	for range place {
		s.index()
	}
	return s
}

// index gives the table a pulse, and lets it find the next position.
func (s station) index(also ...string) {
	s.Drive(100*time.Millisecond, append(also, "turn")...)
	s.Until("in_position", also...)
}

func (s station) drill() {
	s.Until("clamped", "clamp")
	s.Until("drill_down", "clamp", "spindle", "lower_drill")
	s.Until("drill_up", "clamp", "spindle", "raise_drill")
	s.Drive(time.Second)
}

func TestPartMovesFromNestToNest(t *testing.T) {
	s := withPart(t, "load_sound", processing.AtInput)
	for step := range 2 * processing.Nests {
		s.Drive(2 * time.Second)
		for place, sensor := range []string{"part_at_input", "part_at_test", "part_at_drill"} {
			if s.Is(sensor) != (place == step%processing.Nests) {
				t.Errorf("after %d steps, %s is %v", step, sensor, s.Is(sensor))
			}
		}
		s.index()
	}
}

func TestOnlyASoundPartPassesTheTest(t *testing.T) {
	for load, want := range map[string]bool{"load_sound": true, "load_faulty": false} {
		s := withPart(t, load, processing.AtTest)
		if s.Drive(time.Second, "probe"); s.Is("test_passed") != want {
			t.Errorf("%s: test_passed is %v", load, !want)
		}
	}
}

func TestEjectedPartsAreCountedByWhatWasDone(t *testing.T) {
	for _, c := range []struct {
		load      string
		drill     bool
		want      [4]int // good, rejected, missed, spoiled
		incidents []string
	}{
		{"load_sound", true, [4]int{1, 0, 0, 0}, nil},
		{"load_faulty", false, [4]int{0, 1, 0, 0}, nil},
		{"load_sound", false, [4]int{0, 0, 1, 0}, nil},
		{"load_faulty", true, [4]int{0, 0, 0, 1}, []string{"a faulty part was drilled"}},
	} {
		s := withPart(t, c.load, processing.AtDrill)
		if c.drill {
			s.drill()
		}
		s.index()
		s.Drive(time.Second, "eject")
		if st := s.State(); [4]int{st.Good, st.Rejected, st.Missed, st.Spoiled} != c.want || st.Ejected != 1 {
			t.Errorf("%+v: the station is %+v", c, st)
		}
		s.Want(c.incidents...)
	}
}

func TestWrongMovesDoHarm(t *testing.T) {
	for want, move := range map[string]func(station){
		"drill down": func(s station) {
			s.index()
			s.Until("drill_down", "lower_drill")
			s.index()
		},
		"probe down":            func(s station) { s.index("probe") },
		"clamp closed":          func(s station) { s.index("clamp") },
		"ejector out":           func(s station) { s.index("eject") },
		"without being clamped": func(s station) { s.Until("drill_down", "spindle", "lower_drill") },
		"spindle off":           func(s station) { s.Until("drill_down", "clamp", "lower_drill") },
	} {
		s := withPart(t, "load_sound", processing.AtDrill)
		move(s)
		s.Want(want)
	}
}
