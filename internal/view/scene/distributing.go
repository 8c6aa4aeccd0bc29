package scene

import (
	"fmt"
	"math"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant/distributing"
)

func distributingSubject() subject {
	return drawing[*distributing.Station](distributing.New(distributing.Default(), 0), paintDistributing, inferDistributing)
}

func inferDistributing(f *frame) distributing.State {
	st := distributing.State{
		Push: f.between("extended", "retracted"), Arm: f.between("at_client", "at_magazine"),
		Holding: f.on("vac_on"), Powered: !f.on("emerg_but"),
		Stack: f.count("magazine"), Delivered: f.count("delivered"), Dropped: f.count("dropped"),
	}
	if f.knows("powered") {
		st.Powered = f.count("powered") != 0
	}
	if !f.knows("magazine") && !f.on("empty") {
		st.Stack = 1
	}
	return st
}

// The Distribution station, seen from the front.
const (
	deck       = 312 // the y on which parts lie
	magazineX  = 224
	ramStroke  = 112
	ramSlack   = 0.15 * ramStroke // before it meets the lowest part
	pickupX    = magazineX + ramStroke - ramSlack
	armLength  = 186
	clientX    = pickupX + 2*armLength
	puckWidth  = 56
	puckHeight = 25
	stackShown = 8
)

func paintDistributing(f *frame, st distributing.State) {
	paintMagazine(f, st)

	f.block(canvas.R(clientX-66, deck, 132, 14), 3, metal)
	f.caption(pt(clientX, deck+32), canvas.Centre, "client")
	f.tally(pt(clientX, 394), "delivered", st.Delivered)
	for i := range min(st.Dropped, 3) {
		paintPuck(f, pt(570+8*float64(i%2), 446-puckHeight*float64(i)))
	}
	if st.Dropped > 0 {
		f.caption(pt(530, 434), canvas.Right, fmt.Sprint(st.Dropped, " dropped"))
	}
	paintSwivelArm(f, st)
	f.harm("magazine", pt(magazineX+puckWidth/2, deck-puckHeight))
	if !st.Powered {
		f.FillRect(canvas.R(16, 12, 160, 34), 6, canvas.Alarm)
		f.Text(pt(96, 29), "Emergency stop", canvas.Style{Size: 18, Font: canvas.Bold, Color: canvas.Panel, Align: canvas.Centre})
	}
}

// paintPuck draws a part from the side, given the middle of its underside.
func paintPuck(f *frame, foot canvas.Point) {
	f.block(canvas.R(foot.X-puckWidth/2, foot.Y-puckHeight, puckWidth, puckHeight), 5, workpiece)
}

// paintMagazine draws the stack and the ram. The cylinder lies under the deck
// and pulls the ram by a yoke, which is how it pushes by retracting.
func paintMagazine(f *frame, st distributing.State) {
	const top = deck - stackShown*puckHeight - 22
	f.FillRect(canvas.R(magazineX-34, top, 68, deck-top), 0, canvas.Paper)
	for _, x := range []float64{magazineX - 35, magazineX + 35} {
		f.Line(5, canvas.Ink, pt(x, top), pt(x, deck-puckHeight-6))
	}
	foot := float64(deck)
	if st.Push*ramStroke > ramSlack+1 {
		foot -= puckHeight // the stack rides on the ram
	}
	for i := range min(st.Stack, stackShown) {
		paintPuck(f, pt(magazineX, foot-puckHeight*float64(i)))
	}
	if st.Out {
		paintPuck(f, pt(magazineX+st.OutAt*ramStroke-ramSlack, deck))
	}
	f.tally(pt(120, 120), "magazine", st.Stack)

	f.block(canvas.R(30, deck, pickupX+46-30, 14), 3, metal)
	f.block(canvas.R(pickupX+puckWidth/2+2, deck-16, 12, 16), 2, darkMetal)
	const axis, base, mouth = deck + 42, 334, 334 - ramStroke - 20
	f.label("extended", pt(mouth+40, axis+48), canvas.Right, pt(mouth+10, axis+13))
	f.label("retracted", pt(base-60, axis+48), canvas.Left, pt(base-10, axis+13))
	rod := f.cylinder(pt(base, axis), pt(mouth, axis), 1-st.Push)
	face := magazineX - puckWidth/2 - ramSlack + st.Push*ramStroke
	f.Line(9, darkMetal, rod, pt(rod.X, deck-12))
	f.block(canvas.R(rod.X-8, deck-puckHeight+1, face-rod.X+8, puckHeight-3), 3, canvas.Steel)
	f.label("retract", pt(30, 258), canvas.Left)
	f.arrow(f.driven("retract"), pt(138, 258), pt(154, 258))
	f.label("empty", pt(160, 208), canvas.Right, pt(magazineX-35, deck-puckHeight-42))
}

func paintSwivelArm(f *frame, st distributing.State) {
	const drop = puckHeight + 38 // from the wrist to the underside of a part
	pivot := pt(pickupX+armLength, deck-drop)
	wrist := pivot.Polar(armLength, -math.Pi*st.Arm)

	const sweep = armLength + 26
	f.arrow(f.driven("to_magazine"), ellipse(pivot, sweep, sweep, -1.66, -2.1)...)
	f.arrow(f.driven("to_client"), ellipse(pivot, sweep, sweep, -1.48, -1.04)...)
	f.label("to_magazine", pt(pivot.X-104, 30), canvas.Right)
	f.label("to_client", pt(pivot.X+104, 30), canvas.Left)

	f.label("at_magazine", pt(pivot.X, deck+42), canvas.Right, pt(pivot.X-44, deck+14))
	f.label("at_client", pt(pivot.X+10, deck+42), canvas.Left, pt(pivot.X+44, deck+14))
	f.shape(metal, pivot.Add(pt(-26, 0)), pivot.Add(pt(26, 0)), pt(pivot.X+54, deck), pt(pivot.X-54, deck))
	f.block(canvas.R(pivot.X-70, deck, 140, 14), 3, metal)

	f.bar(20, canvas.Steel, pivot, wrist)
	f.disc(pivot, 27, metal)
	f.FillCircle(pivot, 8, darkMetal)
	if st.Holding {
		paintPuck(f, wrist.Add(pt(0, drop)))
	}
	cup := wrist.Add(pt(0, drop-puckHeight))
	f.Line(7, darkMetal, wrist, cup.Sub(pt(0, 8)))
	f.shape(darkMetal, cup.Add(pt(-7, -12)), cup.Add(pt(7, -12)), cup.Add(pt(17, -1)), cup.Add(pt(-17, -1)))
	f.disc(wrist, 13, metal)
	f.harm("arm", cup)

	// The vacuum's labels stay where they can be read, clear of the arm.
	for i, name := range []string{"vacuum_on", "vacuum_off", "vac_on"} {
		f.label(name, pt(780, 78+labelPitch*float64(i)), canvas.Right)
	}
	if f.plant != nil {
		gauge := canvas.R(746, 176, 18, 70)
		f.FillRect(canvas.R(gauge.X, gauge.Bottom()-gauge.H*st.Vacuum, gauge.W, gauge.H*st.Vacuum), 3, deepWater)
		f.StrokeRect(gauge, 3, 2, canvas.Ink)
		f.caption(pt(gauge.Centre().X-2, gauge.Bottom()+16), canvas.Centre, "vacuum")
	}
}
