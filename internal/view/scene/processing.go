package scene

import (
	"fmt"
	"math"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant/processing"
)

func processingSubject() subject {
	return drawing[*processing.Station](processing.New(processing.Default(), 0), paintProcessing, inferProcessing)
}

func inferProcessing(f *frame) processing.State {
	st := processing.State{
		Clamp: float64(f.value("clamped")),
		Drill: f.between("drill_up", "drill_down"), Ejector: float64(f.value("eject")), Spindle: f.on("spindle"),
		Good: f.count("good"), Rejected: f.count("rejected"), Missed: f.count("missed"), Spoiled: f.count("spoiled"),
	}
	if f.on("probe") {
		st.Probe = 0.5 + 0.5*float64(f.value("test_passed"))
	}
	if !f.on("in_position") {
		st.Turn = 0.5
	}
	for place, name := range []string{"part_at_input", "part_at_test", "part_at_drill"} {
		st.Nests[place].Present = f.on(name)
	}
	return st
}

// The Processing station, seen from the front and above, so that circles on
// the table are flattened by tilt.
const (
	tableX, tableY = 390, 346
	tableRadius    = 226
	nestRadius     = 170 // of the circle that the nests are on
	tilt           = 0.4
	blankRadius    = 29
	blankHeight    = 22
)

// nest returns the point so many places round the table from the input.
func nest(place float64) canvas.Point {
	sin, cos := math.Sincos(math.Pi + 2*math.Pi*place/processing.Nests)
	return pt(tableX+nestRadius*cos, tableY+nestRadius*tilt*sin)
}

func paintProcessing(f *frame, st processing.State) {
	paintYield(f, st)
	f = f.shift(pt(0, -26), 1)
	test, drill, exit := nest(processing.AtTest), nest(processing.AtDrill), nest(processing.AtEjector)
	f.block(canvas.R(drill.X+44, 44, 16, 236), 3, metal) // the drill's column
	f.block(canvas.R(test.X-8, 44, drill.X+68-test.X, 14), 3, metal)
	f.block(canvas.R(test.X-5, 58, 10, 72), 0, metal)
	f.shape(canvas.Paper, exit.Add(pt(30, -14)), exit.Add(pt(170, 14)), exit.Add(pt(170, 58)), exit.Add(pt(30, 30)))
	f.chevron(exit.Add(pt(130, 28)), 0.2, 12, canvas.Steel)
	f.chevron(exit.Add(pt(150, 32)), 0.2, 12, canvas.Steel)
	paintDrum(f, pt(tableX, tableY+18), tableRadius, 18, canvas.Steel, metal)
	paintDrum(f, pt(tableX, tableY), 26, 10, darkMetal, canvas.Steel)
	for place := range st.Nests {
		f.Polygon(canvas.Steel, ellipse(nest(float64(place)+st.Turn), blankRadius+7, (blankRadius+7)*tilt, 0, 2*math.Pi)...)
	}

	ram := f.cylinder(exit.Add(pt(-126, -12)), exit.Add(pt(-50, -12)), st.Ejector)
	f.block(canvas.Around(ram, 9, 28), 2, darkMetal)
	for place, part := range st.Nests {
		at := nest(float64(place) + st.Turn)
		if place == processing.AtEjector && st.Turn == 0 {
			at.X = max(at.X, ram.X+blankRadius+4)
		}
		if part.Present {
			paintBlank(f, at, part)
		}
	}
	jaw := f.cylinder(drill.Add(pt(116, -10)), drill.Add(pt(68, -10)), st.Clamp*0.9)
	f.block(canvas.Around(jaw, 9, 26), 2, darkMetal)
	tip := f.cylinder(test.Add(pt(0, -160)), test.Add(pt(0, -86)), st.Probe)
	f.Line(4, darkMetal, tip, tip.Add(pt(0, 4)))
	paintDrill(f, drill, st)

	f.arrow(f.driven("turn") || st.Turn > 0, ellipse(pt(tableX, tableY+22), tableRadius+22, tableRadius*tilt+14, 0.62, 1)...)
	f.label("turn", pt(606, 446), canvas.Left)
	f.label("in_position", pt(170, 446), canvas.Right, pt(230, 420))
	f.label("part_at_input", pt(12, 286), canvas.Left, nest(processing.AtInput).Add(pt(-40, 0)))
	f.label("part_at_test", pt(236, 232), canvas.Right, test.Add(pt(-40, 0)))
	f.label("probe", pt(276, 134), canvas.Right, test.Add(pt(-13, -153)))
	f.label("test_passed", pt(276, 182), canvas.Right, test.Add(pt(-13, -98)))
	f.label("eject", pt(468, 373), canvas.Centre, exit.Add(pt(-92, 1)))
	f.label("part_at_drill", pt(638, 316), canvas.Left, drill.Add(pt(32, 10)))
	f.label("clamp", pt(606, 238), canvas.Left, drill.Add(pt(100, -23)))
	f.label("clamped", pt(606, 276), canvas.Left, drill.Add(pt(116, -10)))

	f.harm("probe", test.Sub(pt(0, 30)))
	f.harm("drill", drill.Sub(pt(0, 30)))
	f.harm("clamp", jaw)
	f.harm("ejector", ram)
}

// paintDrum draws an upright cylinder that stands on a point.
func paintDrum(f *frame, foot canvas.Point, radius, height float64, side, top canvas.Color) {
	lid := foot.Sub(pt(0, height))
	f.shape(side, append(ellipse(foot, radius, radius*tilt, 0, math.Pi), lid.Sub(pt(radius, 0)), lid.Add(pt(radius, 0)))...)
	rim := ellipse(lid, radius, radius*tilt, 0, 2*math.Pi)
	f.shape(top, rim[1:]...)
}

// paintBlank draws a part: crossed if it is faulty, and with a dark
// hole once it is drilled.
func paintBlank(f *frame, foot canvas.Point, part processing.Part) {
	colour, lid := workpiece, foot.Sub(pt(0, blankHeight))
	if part.Faulty {
		colour = canvas.RGB(0xf0a8b4)
	}
	paintDrum(f, foot, blankRadius, blankHeight, colour, canvas.Mix(colour, canvas.Panel, 0.5))
	if part.Faulty {
		front := foot.Add(pt(0, 1))
		f.Line(3, canvas.Ink, front.Add(pt(-6, -6)), front.Add(pt(6, 6)))
		f.Line(3, canvas.Ink, front.Add(pt(-6, 6)), front.Add(pt(6, -6)))
	}
	if part.Drilled {
		f.Polygon(canvas.Ink, ellipse(lid, 13, 13*tilt, 0, 2*math.Pi)...)
	}
}

func paintDrill(f *frame, over canvas.Point, st processing.State) {
	const stroke = 62
	tip := over.Add(pt(0, -blankHeight+4-stroke*(1-st.Drill)))
	f.shape(canvas.Rule, tip, tip.Add(pt(-7, -9)), tip.Add(pt(-7, -48)), tip.Add(pt(7, -48)), tip.Add(pt(7, -9)))
	twist := 0.0
	if st.Spindle {
		twist = f.phase(5)
		for _, side := range []float64{-1, 1} {
			f.Line(3, canvas.Output, ellipse(tip.Sub(pt(0, 26)), side*22, 16, -0.9, 0.9)...)
		}
	}
	for i := range 3 {
		y := -44 + 10*(float64(i)+twist)
		f.Line(2, canvas.Ink, tip.Add(pt(-6, y+5)), tip.Add(pt(6, y)))
	}
	f.block(canvas.R(tip.X-13, tip.Y-60, 26, 16), 3, darkMetal)
	f.block(canvas.R(tip.X+20, tip.Y-108, 46, 30), 3, darkMetal)
	f.block(canvas.R(tip.X-27, tip.Y-128, 54, 70), 8, canvas.Steel)

	column := over.X + 60
	f.label("spindle", pt(tip.X-44, 100), canvas.Right, tip.Sub(pt(27, 106)))
	f.label("raise_drill", pt(606, 56), canvas.Left)
	f.arrow(f.driven("raise_drill"), pt(584, 72), pt(584, 52))
	f.label("drill_up", pt(606, 100), canvas.Left, pt(column, 108))
	f.label("lower_drill", pt(606, 144), canvas.Left)
	f.arrow(f.driven("lower_drill"), pt(584, 128), pt(584, 148))
	f.label("drill_down", pt(606, 188), canvas.Left, pt(column, 108+stroke+20))
}

// paintYield counts the parts that have left, and so explains how each looks.
func paintYield(f *frame, st processing.State) {
	for i, yield := range []struct {
		gauge string
		count int
		part  processing.Part
	}{
		{"good", st.Good, processing.Part{Drilled: true}},
		{"rejected", st.Rejected, processing.Part{Faulty: true}},
		{"missed", st.Missed, processing.Part{}},
		{"spoiled", st.Spoiled, processing.Part{Faulty: true, Drilled: true}},
	} {
		if f.knows(yield.gauge) {
			at := pt(32, 24+31*float64(i))
			paintBlank(f.shift(at, 0.55), pt(0, 11), yield.part)
			f.Text(at.Add(pt(24, 0)), fmt.Sprint(yield.count, " ", yield.gauge), labelStyle)
		}
	}
}
