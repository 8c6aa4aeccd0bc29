package verify_test

import (
	"context"
	"fmt"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/verify"
)

func fan(preset string) *logic.Program {
	c, err := st.Read("fan.st", []byte(`PROGRAM extractor
		VAR light AT %IX0.0 : BOOL; fan AT %QX0.0 : BOOL; END_VAR
		VAR delay : TON; END_VAR
		delay(IN := light, PT := `+preset+`);
		fan := delay.Q;
		END_PROGRAM`), st.Options{})
	if err != nil {
		panic(err)
	}
	p, _ := c.Lower()
	return p
}

func ExampleEqual() {
	result, _ := verify.Equal(context.Background(), fan("T#30s"), fan("T#30.02s"), verify.Options{})
	fmt.Println(result.Verdict, "after", result.Counterexample.Log.Span(), result.Counterexample.Differences)
	// Output: refuted after 30s [{fan 1 0}]
}

func ExampleNever() {
	result, _ := verify.Never(context.Background(), fan("T#8h"), "fan AND NOT light", verify.Options{})
	fmt.Println(result.Verdict)
	// Output: proved
}
