package rules_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/understudy-plc/understudy/learn/rules"
	"github.com/understudy-plc/understudy/tag"
)

func ExampleLearn() {
	door, _ := tag.Parse("door AT %IX0.0")
	light, _ := tag.Parse("light AT %QX0.0")
	recording := &tag.Recording{
		Tags:   tag.Table{Inputs: []tag.Tag{door}, Outputs: []tag.Tag{light}},
		Period: 100 * time.Millisecond,
	}
	row := func(second int, door, light tag.Value) {
		image := tag.Image{In: []tag.Value{door}, Out: []tag.Value{light}}
		recording.Append(tag.Row{Time: time.Duration(second) * time.Second, Image: image})
	}
	row(0, 0, 0)
	for visit := 1; visit <= 20; visit++ {
		opens, closes := 100*visit, 100*visit+visit
		row(opens, 1, 1)
		row(closes, 0, 1)
		row(closes+30, 0, 0)
	}

	result, err := rules.Learn(context.Background(), []*tag.Recording{recording}, rules.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Program.Modules[0].Rungs[0].Coil.When)
	fmt.Println(result.Program.Verdicts[0])
	// Output:
	// TOF(door, 30 s)
	// exact, on 8 changes that it was not fitted to
}
