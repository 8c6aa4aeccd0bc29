package st_test

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/tag"
)

func ExampleRead() {
	c, err := st.Read("motor.st", []byte(`
		PROGRAM Starter
		  VAR start AT %IX0.0 : BOOL; stop AT %IX0.1 : BOOL; motor AT %QX0.0 : BOOL; END_VAR
		  motor := (start OR motor) AND NOT stop;
		END_PROGRAM`), st.Options{})
	if err != nil {
		panic(err)
	}
	plc, _ := c.Start()
	image := c.Tags().NewImage()
	for scan, in := range [][]tag.Value{{0, 0}, {1, 0}, {0, 0}, {0, 1}} {
		copy(image.In, in)
		_ = plc.Scan(time.Duration(scan)*c.Period(), image)
		fmt.Print(image.Out[0])
	}
	// Output: 0110
}

func ExampleParseExpr() {
	p := new(logic.Program)
	p.Add(logic.Slot{Name: "Inlet valve", Type: logic.Bool})
	p.Add(logic.Slot{Name: "level", Type: logic.LReal})

	x, _ := st.ParseExpr(p, `"Inlet valve" & LEVEL > 95`, logic.Bool)
	fmt.Println(p.Format(x))
	_, err := st.ParseExpr(p, "level > high", logic.Bool)
	fmt.Println(err)
	// Output:
	// Inlet valve AND (level > 95.0)
	// column 9: nothing is named high; the names are Inlet valve, level
}
