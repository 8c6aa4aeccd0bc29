package ladder_test

import (
	"fmt"
	"os"

	"github.com/understudy-plc/understudy/controller/ladder"
)

func ExampleRead() {
	data, err := os.ReadFile("../../assets/tank-c1.xml")
	if err != nil {
		panic(err)
	}
	c, err := ladder.Read("tank-c1.xml", data, ladder.Options{Order: ladder.Position})
	if err != nil {
		panic(err)
	}
	fmt.Println(c.Period(), c.Tags().Outputs)
	// Output: 20ms [inv AT %QX0.0 outv AT %QX0.1]
}
