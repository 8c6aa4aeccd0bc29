package recovered_test

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/controller/recovered"
)

func ExampleExpr() {
	contact := func(name string) recovered.Expr { return recovered.Expr{Op: recovered.Tag, Tag: name} }
	fan := recovered.Expr{Op: recovered.And, Args: []recovered.Expr{
		{Op: recovered.OffDelay, Preset: recovered.Duration(8 * time.Second), Args: []recovered.Expr{contact("light")}},
		{Op: recovered.Not, Args: []recovered.Expr{contact("door")}},
	}}
	fmt.Println(fan)
	// Output: TOF(light, 8 s) AND NOT door
}
