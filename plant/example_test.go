package plant_test

import (
	"fmt"
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// A press of one cylinder, whose valve is slowed from the start.
func Example() {
	p := plant.New(1)
	ram := p.AddCylinder(plant.CylinderSpec{Name: "ram", Extend: p.AddActuator("down"), Travel: time.Second})
	p.AddSensor("is_down", ram.Extended)
	if err := p.Inject(plant.Fault{Tag: "down", Kind: plant.Slow, Factor: 3}); err != nil {
		panic(err)
	}

	image := p.Tags().NewImage()
	image.Out[0] = 1
	for now := time.Duration(0); image.In[0] == 0; now += 100 * time.Millisecond {
		if p.Sense(now, image.In) != nil || p.Actuate(now, image.Out) != nil {
			return
		}
	}
	fmt.Println(p.Tags().Inputs[0], "after", p.Now())
	// Output: is_down AT %IX0.0 after 3s
}
