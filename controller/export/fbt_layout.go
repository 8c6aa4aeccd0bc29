package export

import "strconv"

// IEC 61499-2 measures in hundredths of a line of text.
const (
	lineHeight = 100
	charWidth  = 45 // 4diac's font is fixed in width, at about 42
	margin     = 400
	wireGap    = 40
	blockLines = 8 // a block's name, type and events, and the room below it
)

// spot is a place in a chart or a network.
type spot struct{ x, y int }

func (s spot) place(e element) element {
	e.attributes = append(e.attributes, "x", strconv.Itoa(s.x), "y", strconv.Itoa(s.y))
	return e
}

// layOutChart returns the corner of each state, and for each transition the
// middle of its label, through which its arrow bends.
//
// The states stand in a column. An arrow to the next state goes straight down,
// any other forward one passes on the right of the actions, and a backward one
// on the left, the further out the longer it is. Every label has a line of its
// own between two states, so no text covers any other.
func layOutChart(states []chartState, transitions []chartTransition) (corners, labels []spot) {
	var stateWidth int
	for _, s := range states {
		stateWidth = max(stateWidth, (len(s.name)+len(s.algorithm)+len(confirm)+10)*charWidth)
	}
	const swing = 250 // outwards, for each state that an arrow passes
	below := make([][]int, len(states))
	labels = make([]spot, len(transitions))
	var left int
	for i, t := range transitions {
		half := (len(t.condition) + 4) * charWidth / 2
		switch span := t.to - t.from; {
		case span == 1:
			labels[i].x = lineHeight
		case span > 1:
			labels[i].x = stateWidth + half + span*swing
		default:
			labels[i].x = -half + (span-1)*swing
		}
		left = min(left, labels[i].x-half)
		gap := (t.from + t.to) / 2
		below[gap] = append(below[gap], i)
	}
	y := margin
	for s := range states {
		corners = append(corners, spot{margin - left, y})
		y += 3 * lineHeight
		for _, i := range below[s] {
			labels[i] = spot{labels[i].x + margin - left, y}
			y += 2 * lineHeight
		}
	}
	return corners, labels
}
