package fsm_test

import (
	"log"
	"os"
	"time"

	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/tag"
)

func drill() *fsm.Machine {
	tags := func(area tag.Area, names ...string) (tags []tag.Tag) {
		for i, name := range names {
			tags = append(tags, tag.Tag{Name: name, Address: tag.BitAt(area, i)})
		}
		return tags
	}
	return &fsm.Machine{
		Table: tag.Table{Inputs: tags(tag.Input, "start", "stop", "deep"), Outputs: tags(tag.Output, "spin", "feed")},
		Scan:  10 * time.Millisecond,
		Modules: []fsm.Module{{Name: "drill", Outputs: []string{"spin", "feed"}, States: []fsm.State{
			{Name: "Rest", Reset: []string{"spin", "feed"}, Transitions: []fsm.Transition{
				{To: "Down", When: fsm.Guard{{On: []string{"start"}, Off: []string{"stop"}}}, Seen: 5},
			}},
			{Name: "Down", Set: []string{"spin", "feed"}, Transitions: []fsm.Transition{
				{To: "Rest", When: fsm.Guard{{On: []string{"stop"}}}, Seen: 1},
				{To: "Up", When: fsm.Guard{{On: []string{"deep"}}}, Seen: 4},
			}},
			{Name: "Up", Reset: []string{"feed"}, Transitions: []fsm.Transition{
				{To: "Rest", When: fsm.Guard{{On: []string{"stop"}}, {Off: []string{"deep"}}}, Seen: 4},
			}},
		}}},
	}
}

func ExampleMachine_Describe() {
	if err := drill().Describe(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// A state machine with 3 states and 4 transitions, not proved minimal.
	// Every 10ms the first condition that holds is taken. At power-up all outputs are off.
	//
	// Module drill drives spin, feed.
	// It reads start, stop, deep.
	//
	// state           on entry          goes to  seen  when
	// Rest (initial)  reset spin, feed  Down     5     start AND NOT stop
	// Down            set spin, feed    Rest     1     stop
	//                                   Up       4     deep
	// Up              reset feed        Rest     4     stop
	//                                                  OR NOT deep
}
