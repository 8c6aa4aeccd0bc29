package scene

import (
	"fmt"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant/tank"
)

func tankSubject() subject {
	return drawing[*tank.Tank](tank.New(tank.Steady(), 0), paintTank, inferTank)
}

// inferTank takes the level from its gauge, or else puts it halfway between
// the highest sensor that is covered and the next.
func inferTank(f *frame) tank.State {
	st := tank.State{Params: tank.Steady(), Spilled: f.Gauges["spilled"]}
	p := &st.Params
	switch {
	case f.knows("level"):
		st.Level = f.Gauges["level"]
	case f.on("ULS"):
		st.Level = (p.Upper + p.Capacity) / 2
	case f.on("MLS"):
		st.Level = (p.Middle + p.Upper) / 2
	case f.on("LLS"):
		st.Level = (p.Lower + p.Middle) / 2
	default:
		st.Level = p.Lower / 2
	}
	st.Inflow, st.Outflow = p.Rate*float64(f.value("inv")), p.Rate*float64(f.value("outv"))
	return st
}

func paintTank(f *frame, st tank.State) {
	const floor = 442
	var (
		p             = st.Params
		body          = canvas.R(256, 116, 244, 236)
		inlet, outlet = pt(140, 68), pt(656, 392)
		spout, drain  = pt(336, 90), pt(756, 410)
	)
	f.Line(3, canvas.Rule, pt(30, floor), pt(770, floor))
	for _, x := range []float64{body.X + 22, body.Right() - 38} {
		f.block(canvas.R(x, body.Bottom(), 16, floor-body.Bottom()), 0, metal)
	}
	if st.Spilled > 0 {
		f.FillRect(canvas.Around(pt(body.X, floor-3), 80+300*st.Spilled/(st.Spilled+p.Capacity/2), 10), 5, water)
	}
	overflowing := st.Level >= p.Capacity && st.Inflow > st.Outflow
	if overflowing {
		f.stream(pt(body.X-9, body.Y), floor, 14)
		f.FillRect(canvas.R(body.X-16, body.Y-7, body.W+16, 14), 7, water)
	}

	// A jet is as wide as its flow, so that a leak shows as a trickle.
	jet := func(flow float64) float64 { return clamp(15*flow/p.Rate, 2, 18) }
	if st.Outflow > 0 {
		f.stream(drain, floor, jet(st.Outflow))
	}
	f.pipe(f.driven("outv") && st.Outflow > 0, pt(378, body.Bottom()), pt(378, outlet.Y), pt(drain.X, outlet.Y), drain)
	surface := f.vessel(body, st.Level/p.Capacity)
	if st.Inflow > 0 {
		f.stream(spout, surface+2, jet(st.Inflow))
	}
	f.pipe(f.driven("inv"), pt(44, inlet.Y), pt(spout.X, inlet.Y), spout)
	f.block(canvas.Around(pt(36, inlet.Y), 14, 40), 3, darkMetal)
	for _, nozzle := range []canvas.Point{spout, drain} {
		f.block(canvas.Around(nozzle.Add(pt(0, 8)), 32, 12), 3, darkMetal)
	}
	tankValve(f, "inv", inlet, st.Inflow, p.Noise == 0)
	tankValve(f, "outv", outlet, st.Outflow, p.Noise == 0)

	for i, name := range []string{"LLS", "MLS", "ULS"} {
		level := [...]float64{p.Lower, p.Middle, p.Upper}[i]
		y := body.Bottom() - body.H*clamp(level/p.Capacity, 0, 1)
		for x := body.X + 10; x < body.Right()-30; x += 18 {
			f.Line(1.5, canvas.Fade(canvas.Muted, 0.6), pt(x, y), pt(x+8, y))
		}
		f.caption(pt(body.X-22, y), canvas.Right, fmt.Sprintf("%.4g", level))
		tankLabel(f, name, pt(body.Right()+10, y))
		f.block(canvas.R(body.Right()-22, y-6, 38, 12), 6, darkMetal)
	}
	if f.knows("level") {
		f.figure(pt(110, 232), 64, fmt.Sprintf("%.0f", st.Level))
		f.caption(pt(110, 276), canvas.Centre, fmt.Sprintf("of %.4g gallons", p.Capacity))
	}
	if st.Spilled > 0 {
		f.caption(pt(30, floor-26), canvas.Left, fmt.Sprintf("%.1f gallons spilled", st.Spilled))
	}
	f.harm("tank", pt(body.X, body.Y-4))
}

// tankLabel draws a label to the right of its mount, larger than in scenes
// that have more of them.
func tankLabel(f *frame, name string, mount canvas.Point) {
	f.shift(mount, 1.3).label(name, pt(14, 0), canvas.Left, pt(0, 0))
}

// tankValve gives the flow in figures only if it is steady enough to be read.
func tankValve(f *frame, name string, at canvas.Point, flow float64, steady bool) {
	text := "shut"
	if f.driven(name) {
		text = "open"
	}
	if f.plant != nil && f.driven(name) && steady {
		text += fmt.Sprintf(", %.3g gal/s", flow)
	}
	tankLabel(f, name, at.Add(pt(6, -42)))
	f.valve(at, f.driven(name))
	f.caption(at.Add(pt(0, 34)), canvas.Centre, text)
}
