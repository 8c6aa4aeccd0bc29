package synth_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/understudy-plc/understudy/learn/synth"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

// The recorder logged the motor's second start before the button.
func ExampleLearn() {
	const text = `time,start AT %IX0.0,stop AT %IX0.1,motor AT %QX0.0
0.00,0,0,0
1.00,1,0,1
1.50,0,0,1
4.00,0,1,0
4.50,0,0,0
5.99,0,0,1
6.00,1,0,1
6.50,0,0,1
`
	recording, err := iolog.Read(strings.NewReader(text), "motor.csv", iolog.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := synth.Learn(context.Background(), []*tag.Recording{recording}, synth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	best := result.Candidates[0]
	for _, state := range best.Machine.Modules[0].States {
		fmt.Println(state.Name, "goes to", state.Transitions[0].To, "when", state.Transitions[0].When)
	}
	fmt.Println("error:", best.Errors[0].Place)
	// Output:
	// S0 goes to S1 when start
	// S1 goes to S0 when stop
	// error: motor.csv:7 (at 5.990 s)
}
