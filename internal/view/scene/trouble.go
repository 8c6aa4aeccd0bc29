package scene

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant"
)

// footerTop is where the machinery ends, and the faults and incidents begin.
const footerTop = 540

// afterglow is how long the place of an incident stays marked.
const afterglow = 3 * time.Second

// footer lists the faults and the latest incident, or else explains the labels.
func (f *frame) footer() {
	y := float64(Height - 17)
	row := func(icon func(canvas.Point), text string) {
		style := canvas.Style{Size: 17, Font: canvas.Bold, Color: canvas.Ink}
		f.FillRect(canvas.R(10, y-13, Width-20, 26), 6, canvas.Tint(canvas.Alarm))
		icon(pt(28, y))
		f.Text(pt(48, y), style.Shorten(text, Width-66), style)
		y -= 28
	}
	if text := f.incidentText(); text != "" {
		row(func(at canvas.Point) { f.burst(at, 13) }, text)
	}
	if len(f.faults) > 0 {
		var texts []string
		for _, fault := range f.faults {
			fault.From, fault.Until = 0, 0
			texts = append(texts, strings.Replace(fault.String(), ":", " is ", 1))
		}
		row(f.warning, "Fault: "+strings.Join(texts, ", "))
	}
	if y == Height-17 {
		key := f.shift(pt(16, y-14), 0.8)
		key.badge(canvas.R(0, 0, 134, labelHeight), "sensor off", false, false)
		key.badge(canvas.R(142, 0, 66, labelHeight), "on", false, true)
		key.badge(canvas.R(232, 0, 146, labelHeight), "actuator off", true, false)
		key.badge(canvas.R(386, 0, 66, labelHeight), "on", true, true)
		f.caption(pt(Width-16, y-2), canvas.Right, f.note)
	}
}

// incidentText describes the latest incident that the plant has kept.
func (f *frame) incidentText() string {
	if f.plant == nil || len(f.plant.Incidents()) == 0 {
		return ""
	}
	total, kept := 0, f.plant.Incidents()
	for _, h := range f.plant.Hazards() {
		total += h.Count()
	}
	last := kept[len(kept)-1]
	text := fmt.Sprintf("%.1f s, %s at %s: %s", last.Time.Seconds(), last.Kind, last.Device, last.What)
	if total > 1 {
		text = fmt.Sprintf("%d incidents. %s", total, text)
	}
	return text
}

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
	top, left, right := at.Add(pt(0, -10)), at.Add(pt(-11, 9)), at.Add(pt(11, 9))
	f.Polygon(canvas.Alarm, top, right, left)
	f.Line(3, canvas.Alarm, top, right, left, top)
	f.Text(at.Add(pt(0, 2)), "!", canvas.Style{Size: 16, Font: canvas.Bold, Color: canvas.Panel, Align: canvas.Centre})
}
