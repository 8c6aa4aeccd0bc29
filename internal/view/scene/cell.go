package scene

import (
	"math"
	"strings"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/plant/cell"
)

func cellSubject() subject {
	return drawing[*cell.Cell](cell.New(cell.Default(), 0), paintCell, inferCell)
}

func inferCell(f *frame) cell.State {
	st := cell.State{
		Loader: f.between("PrtLDR_RET", "PrtLDR_ADV"), Daecha: f.between("DCHA_RET", "DCHA_ADV"),
		Clamps: [...]float64{f.between("DCLAMP_OpSen1", "DCLAMP_ClsSen1"), f.between("DCLAMP_OpSen2", "DCLAMP_ClsSen2")},
		Made:   f.count("made"),
	}
	for i, robot := range []string{"RBT1", "RBT2"} {
		switch {
		case f.on(robot + "_HOME_POS"):
		case f.on(robot+"_RET_HOME") || f.on(robot+"_2ND_WORK_COMP"):
			st.Robots[i] = cell.RobotState{Leg: cell.Homeward, Progress: 0.5}
		case f.on(robot + "_1ST_WORK_COMP"):
			st.Robots[i] = cell.RobotState{Leg: cell.SecondTask, Progress: 0.5}
		default:
			st.Robots[i].Progress = 0.5
		}
	}
	switch {
	case f.on("PrtLDR_PRT_CHK"):
		st.Part = cell.OnLoader
	case f.on("DCHA_PRT_CHK"):
		st.Part = cell.OnDaecha
	case st.Robots[0].Leg == cell.SecondTask:
		st.Part = cell.InGripper
	}
	return st
}

// The cell, seen from the front, over a column of tags for each device.
const (
	cellFloor   = 238
	bed         = cellFloor - 38 // the y on which a carriage holds the part
	sheetWidth  = 76
	sheetHeight = 20
	toolLength  = 30 // from a robot's wrist to the part
)

func paintCell(f *frame, st cell.State) {
	var (
		loader = lerp(pt(58, bed), pt(138, bed), st.Loader)
		daecha = lerp(pt(420, bed), pt(722, bed), st.Daecha)
		above  = pt(0, -sheetHeight-toolLength)
		pick   = pt(138, bed).Add(above)
		place  = pt(420, bed).Add(above)
		seam   = pt(sheetWidth/2-16, 0)
	)
	f.Line(3, canvas.Rule, pt(12, cellFloor), pt(788, cellFloor))
	sealer := wristOf(st.Robots[1], pt(506, 70), place.Sub(seam), place.Add(seam), 0)
	paintRobot(f, pt(572, 154), sealer)
	f.shape(darkMetal, sealer.Add(pt(-7, 8)), sealer.Add(pt(7, 8)), sealer.Add(pt(0, toolLength-3)))
	gripper := wristOf(st.Robots[0], pt(204, 74), pick, place, 84)
	paintRobot(f, pt(268, 176), gripper)

	paintCarriage(f, loader, 12, 186, 88)
	paintCarriage(f, daecha, 350, 790, 132)
	sealed := 0.0
	if st.Sealed {
		sealed = 1
	} else if st.Robots[1].Leg == cell.SecondTask && st.Part == cell.OnDaecha {
		sealed = st.Robots[1].Progress
	}
	if st.Part != cell.Nowhere {
		foot := [...]canvas.Point{cell.OnLoader: loader, cell.InGripper: gripper.Sub(above), cell.OnDaecha: daecha}[st.Part]
		top := foot.Sub(pt(0, sheetHeight))
		if sealed > 0 {
			f.bar(9, canvas.RGB(0xffd24a), top.Sub(seam).Sub(pt(0, 2)), lerp(top.Sub(seam), top.Add(seam), sealed).Sub(pt(0, 2)))
		}
		f.block(canvas.R(top.X-sheetWidth/2, top.Y, sheetWidth, sheetHeight), 4, workpiece)
	}
	f.Line(6, darkMetal, gripper.Add(pt(-18, toolLength-3)), gripper.Add(pt(-18, 14)), gripper.Add(pt(18, 14)), gripper.Add(pt(18, toolLength-3)))
	for i, side := range []float64{-1, 1} {
		hinge := daecha.Add(pt(side*(sheetWidth/2+14), -sheetHeight-5))
		f.Line(8, darkMetal, pt(hinge.X, bed), hinge)
		f.bar(9, canvas.Steel, hinge, hinge.Polar(20, -math.Pi/2-side*(math.Pi/2*1.2*st.Clamps[i]-0.1*math.Pi)))
	}
	f.tally(pt(740, 34), "made", st.Made)
	f.harm("RBT1", gripper.Add(pt(0, toolLength)))
	f.harm("RBT2", sealer)
	f.harm("DCHA", daecha)

	columns := f.shift(pt(10, cellFloor+2), 0.77)
	paintTagColumn(columns, 0, 176, "PrtLDR_", "loader")
	paintTagColumn(columns, 188, 218, "RBT1_", "handling")
	paintTagColumn(columns, 418, 176, "DCLAMP_", "jaws")
	paintTagColumn(columns, 606, 218, "RBT2_", "sealing")
	paintTagColumn(columns, 836, 176, "DCHA_", "Daecha")
}

// wristOf returns where a robot's wrist is on its round: from home to a first
// point, over an arch of some height to a second, and back.
func wristOf(robot cell.RobotState, home, first, second canvas.Point, arch float64) canvas.Point {
	t := robot.Progress
	switch robot.Leg {
	case cell.FirstTask:
		return lerp(home, first, t).Sub(pt(0, 20*math.Sin(math.Pi*t)))
	case cell.SecondTask:
		return lerp(first, second, t).Sub(pt(0, arch*math.Sin(math.Pi*t)))
	default:
		return lerp(second, home, t).Sub(pt(0, (20+arch/3)*math.Sin(math.Pi*t)))
	}
}

// paintRobot draws an arm of two links with its elbow up. It passes over its
// own shoulder by turning at the waist, which foreshortens it.
func paintRobot(f *frame, shoulder, wrist canvas.Point) {
	const link, nearest = 98, 56
	reach := wrist.X - shoulder.X
	flat := pt(max(math.Abs(reach), nearest), wrist.Y-shoulder.Y)
	bend := math.Acos(min(math.Hypot(flat.X, flat.Y)/(2*link), 1))
	elbow := pt(0, 0).Polar(link, math.Atan2(flat.Y, flat.X)-bend)
	elbow = shoulder.Add(pt(elbow.X*reach/flat.X, elbow.Y))

	paint := canvas.RGB(0xc3cfdf)
	f.shape(canvas.Steel, shoulder.Add(pt(-18, 0)), shoulder.Add(pt(18, 0)), pt(shoulder.X+32, cellFloor), pt(shoulder.X-32, cellFloor))
	f.bar(26, paint, shoulder, elbow)
	f.bar(19, paint, elbow, wrist)
	for i, joint := range []canvas.Point{shoulder, elbow, wrist} {
		f.disc(joint, 21-4.5*float64(i), metal)
		f.FillCircle(joint, 6-float64(i), darkMetal)
	}
}

// paintCarriage draws a rail between two x, and on it a carriage whose bed is at a point.
func paintCarriage(f *frame, at canvas.Point, from, to, width float64) {
	f.block(canvas.R(from, cellFloor-8, to-from, 8), 2, metal)
	f.block(canvas.R(at.X-width/2, at.Y, width, 16), 3, canvas.Steel)
	for _, side := range []float64{-1, 1} {
		f.disc(at.Add(pt(side*(width/2-18), 20)), 9, darkMetal)
	}
}

// paintTagColumn lists a device's tags under the prefix that they share.
func paintTagColumn(f *frame, x, width float64, prefix, role string) {
	heading := canvas.Style{Size: 22, Font: canvas.Bold, Color: canvas.Ink}
	f.Text(pt(x+2, 20), prefix, heading)
	f.Text(pt(x+10+heading.Width(prefix), 20), role, canvas.Style{Size: 20, Color: canvas.Muted})
	y := 36.0
	for _, t := range f.tags.All() {
		if rest, ok := strings.CutPrefix(t.Name, prefix); ok {
			f.labelIn(canvas.R(x, y, width, 26), t.Name, rest)
			y += 29
		}
	}
}
