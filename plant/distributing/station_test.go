package distributing_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/plant/distributing"
	"github.com/understudy-plc/understudy/plant/internal/bench"
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	tags := distributing.New(distributing.Default(), 1).Tags()
	fmt.Println(tag.Names(tags.Inputs))
	fmt.Println(tag.Names(tags.Outputs))
	// Output:
	// [start_but stop_but aut_man emerg_but empty retracted extended at_magazine at_client vac_on]
	// [start_led reset_led mag_empty retract vacuum_on vacuum_off to_magazine to_client]
}

type station struct {
	*bench.Bench
	*distributing.Station
}

func newStation(t *testing.T) station {
	p := distributing.New(distributing.Default(), 1)
	device, _ := plant.Find[*distributing.Station](p)
	return station{bench.New(t, p), device}
}

// grip leaves a part on the cup, still clamped by the cylinder.
func (s station) grip() {
	s.Until("retracted", "retract")
	s.Until("at_magazine", "retract", "to_magazine")
	s.Until("vac_on", "retract", "vacuum_on")
}

func (s station) lift() {
	s.grip()
	s.Until("extended")
	s.Until("at_client", "to_client")
}

func TestEightPartsEmptyTheMagazine(t *testing.T) {
	s := newStation(t)
	for range 8 {
		if s.Is("empty") {
			t.Fatalf("empty with %+v", s.State())
		}
		s.lift()
		s.Drive(time.Second, "vacuum_off")
	}
	if got := s.State().Delivered; got != 8 || !s.Is("empty") {
		t.Errorf("delivered %d, and empty is %v", got, s.Is("empty"))
	}
	s.Until("retracted", "retract")
	s.Drive(3*time.Second, "to_magazine", "vacuum_on")
	if s.Is("vac_on") {
		t.Error("a vacuum built up with no part to seal the cup")
	}
	s.Do("refill")
	if s.Drive(bench.Period); s.Is("empty") {
		t.Error("still empty after a refill")
	}
	s.Want()
}

func TestWrongMovesDoHarm(t *testing.T) {
	for want, move := range map[string]func(station){
		"collision at magazine": func(s station) {
			s.Until("retracted", "retract")
			s.Until("extended")
			s.Drive(2*time.Second, "retract")
			if s.Is("retracted") || s.State().Stack != 7 {
				t.Errorf("the jammed cylinder went on: %+v", s.State())
			}
		},
		"cup was in its way": func(s station) {
			s.Until("at_magazine", "to_magazine")
			s.Until("retracted", "retract")
		},
		"still clamped": func(s station) {
			s.grip()
			s.Until("at_client", "retract", "to_client")
		},
		"in the air": func(s station) {
			s.grip()
			s.Until("extended")
			s.Until("at_client", "to_client", "vacuum_off")
		},
		"down on another": func(s station) {
			s.lift()
			s.Until("retracted", "retract")
			s.Until("at_magazine", "to_magazine")
		},
	} {
		s := newStation(t)
		move(s)
		s.Want(want)
	}
}

func TestPartLetGoAtTheMagazineStaysThere(t *testing.T) {
	s := newStation(t)
	s.grip()
	s.Drive(time.Second, "vacuum_off")
	if st := s.State(); !st.Out || st.Holding || st.Stack != 7 {
		t.Errorf("the station is %+v", st)
	}
	s.Want()
}

func TestEmergencyStopHoldsUntilStart(t *testing.T) {
	s := newStation(t)
	s.grip()
	s.Until("extended")
	s.Drive(500*time.Millisecond, "to_client")
	want := s.State()
	want.Powered = false
	for _, down := range []bool{true, false} {
		s.Press("emerg_but", down)
		if s.Drive(2*time.Second, "to_client", "vacuum_off", "retract"); s.State() != want {
			t.Errorf("the station went from %+v to %+v", want, s.State())
		}
	}
	s.Press("start_but", true)
	s.Until("at_client", "to_client")
	s.Want()
}
