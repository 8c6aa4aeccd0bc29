package scene

import (
	"math"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
)

// afterglow is how long the place of an incident stays marked.
const afterglow = 3 * time.Second

// harm marks a place if a device is being harmed, or has just been.
func (f *frame) harm(device string, at canvas.Point) {
	if f.plant == nil {
		return
	}
	lasting := func(h *plant.Hazard) bool { return h.Device == device && h.Present() }
	recent := func(i plant.Incident) bool { return i.Device == device && f.plant.Now()-i.Time < afterglow }
	if slices.ContainsFunc(f.plant.Hazards(), lasting) || slices.ContainsFunc(f.plant.Incidents(), recent) {
		f.burst(at, 26+2*math.Sin(2*math.Pi*f.phase(1.5)))
	}
}

// burst is the sign of an incident.
func (f *frame) burst(at canvas.Point, radius float64) {
	var star [20]canvas.Point
	for i := range star {
		star[i] = at.Polar(radius*(1-0.36*float64(i%2)), 2*math.Pi*float64(i)/float64(len(star)))
	}
	f.Polygon(canvas.Alarm, star[:]...)
	f.Text(at, "!", canvas.Style{Size: radius * 1.1, Font: canvas.Bold, Color: canvas.Panel, Align: canvas.Centre})
}

// warning is the sign of a fault.
func (f *frame) warning(at canvas.Point) {
	top, left, right := at.Add(pt(0, -9)), at.Add(pt(-9, 7)), at.Add(pt(9, 7))
	f.Polygon(canvas.Alarm, top, right, left)
	f.Line(3, canvas.Alarm, top, right, left, top)
	f.Text(at.Add(pt(0, 1)), "!", canvas.Style{Size: 14, Font: canvas.Bold, Color: canvas.Panel, Align: canvas.Centre})
}
