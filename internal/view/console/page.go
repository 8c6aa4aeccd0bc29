package console

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/scenarios"
)

// A page is what the live view shows.
type page struct {
	rig      *scenarios.Rig
	duration time.Duration
	history  *history

	speed                    float64
	paused, keyboard, colour bool
}

// lines lays the page out. Trouble has the first claim on the rows, then the
// tags, and the machinery gets what is left.
func (p *page) lines(columns, rows int) []string {
	width := columns - 1 // writing to the last column makes some terminals scroll
	outcome := p.rig.Outcome()
	trouble := p.trouble(outcome)
	gauges := wrap(gaugeTexts(outcome), width, 2)
	tags := p.tags(width, rows-len(trouble)-len(gauges)-3)
	page := slices.Concat([]line{p.title()}, tags, []line{nil})
	if bars := p.machinery(width); len(page)+len(bars)+len(gauges)+len(trouble) < rows {
		page = append(page, bars...)
	}
	page = slices.Concat(page, gauges, trouble)
	for len(page) < rows-1 {
		page = append(page, nil)
	}
	page = append(page, p.help())

	texts := make([]string, min(len(page), rows))
	for i := range texts {
		texts[i] = page[i].render(width, p.colour)
	}
	return texts
}

func (p *page) title() line {
	pace := fmt.Sprintf("speed %g×", p.speed)
	if p.paused {
		pace = "PAUSED"
	}
	return line{
		{p.rig.Scenario().Name, bold},
		{fmt.Sprintf("   %.2f s of %g s   ", p.rig.Now().Seconds(), p.duration.Seconds()), plain},
		{pace, bold},
	}
}

func (p *page) help() line {
	keys := "Ctrl-C stop"
	if p.keyboard {
		keys = "space pause   s one scan   + faster   - slower   q stop"
	}
	return line{{fmt.Sprintf("%s   (a column is %v)", keys, tick), faint}}
}

// tags lists each tag with its value and its timing chart, in as few columns as
// the rows allow.
func (p *page) tags(width, rows int) []line {
	const gap, longestName = 2, 28
	table := p.rig.Tags()
	all := table.All()
	names, values := len("Outputs"), 1
	for _, t := range all {
		if names = min(max(names, len(t.Name)), longestName); !t.IsBool() {
			values = len("-32768")
		}
	}
	lead := 2 + names + 1 + values + 1
	rows = max(rows, 1)
	entries := len(all) + 2
	columns := max(1, min((entries+rows-1)/rows, (width+gap)/(lead+gap)))
	chart := max(0, (width+gap)/columns-gap-lead)

	var cells []line
	for i, t := range all {
		heading, on := "Inputs", input
		if i >= len(table.Inputs) {
			heading, on = "Outputs", output
		}
		if i == 0 || i == len(table.Inputs) {
			cells = append(cells, line{{pad(heading, lead+chart), bold}})
		}
		value := p.history.values[i]
		lamp := span{"○ ", plain}
		if value != 0 {
			lamp = span{"● ", on}
		}
		if slices.ContainsFunc(p.faults(), func(f plant.Fault) bool { return f.Tag == t.Name }) {
			lamp = span{"! ", alarm}
		}
		cells = append(cells, line{lamp, {fmt.Sprintf("%s %*d ", pad(t.Name, names), values, value), plain}, {p.history.trace(i, chart), on}})
	}
	if room := columns * rows; len(cells) > room {
		cells = append(cells[:room-1], line{{"… more tags than fit", faint}})
	}
	lines := make([]line, (len(cells)+columns-1)/columns)
	for i, cell := range cells {
		row := &lines[i%len(lines)]
		*row = append(append(*row, cell...), span{pad("", gap), plain})
	}
	return lines
}

// machinery draws a bar for each vessel's level and each cylinder's stroke.
func (p *page) machinery(width int) (lines []line) {
	length := min(max(width-24, 0), 40)
	bar := func(name string, share float64) {
		full := int(math.Round(share * float64(length)))
		lines = append(lines, line{{fmt.Sprintf("%s [%s%s] %3.0f%%", pad(name, 14), strings.Repeat("█", full), strings.Repeat("·", length-full), 100*share), plain}})
	}
	for _, v := range p.rig.Vessels() {
		bar(v.Spec().Name, v.Level()/v.Spec().Capacity)
	}
	for _, device := range p.rig.Devices() {
		if c, ok := device.(*plant.Cylinder); ok {
			bar(c.Name(), c.Position())
		}
	}
	return lines
}

func gaugeTexts(outcome scenarios.Outcome) (texts []string) {
	for _, g := range outcome.Gauges {
		texts = append(texts, strings.TrimSpace(g.Name+" "+strconv.FormatFloat(math.Round(g.Value*10)/10, 'f', -1, 64)+" "+g.Unit))
	}
	return texts
}

// faults returns those that are present.
func (p *page) faults() []plant.Fault {
	return slices.DeleteFunc(p.rig.Faults(), func(f plant.Fault) bool { return !f.ActiveAt(p.rig.Now()) })
}

// trouble has a line each for the faults, the incidents and the broken conditions.
func (p *page) trouble(outcome scenarios.Outcome) (lines []line) {
	report := func(title string, texts []string) {
		if len(texts) > 0 {
			lines = append(lines, line{{title + ": ", alarm}, {strings.Join(texts, "; "), plain}})
		}
	}
	var faults, broken []string
	for _, f := range p.faults() {
		faults = append(faults, f.String())
	}
	report("Faults", faults)
	if incidents := p.rig.Incidents(); len(incidents) > 0 {
		report(fmt.Sprintf("Incidents (%d)", outcome.IncidentCount), []string{incidents[len(incidents)-1].String()})
	}
	for _, c := range outcome.Conditions {
		if c.Status == scenarios.Broken {
			broken = append(broken, c.Name)
		}
	}
	report("Broken", broken)
	return lines
}
