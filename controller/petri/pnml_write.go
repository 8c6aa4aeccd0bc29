package petri

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
)

// invisible is how ProM and pm4py mark a hidden transition.
const invisible = "$invisible$"

type (
	pnmlFile struct {
		XMLName xml.Name `xml:"pnml"`
		Net     struct {
			ID   string `xml:"id,attr"`
			Type string `xml:"type,attr"`
			Name string `xml:"name>text"`
			Page struct {
				ID          string     `xml:"id,attr"`
				Places      []pnmlNode `xml:"place"`
				Transitions []pnmlNode `xml:"transition"`
				Arcs        []pnmlArc  `xml:"arc"`
			} `xml:"page"`
			Final *pnmlMarking `xml:"finalmarkings"`
		} `xml:"net"`
	}
	pnmlNode struct {
		ID       string     `xml:"id,attr"`
		Name     string     `xml:"name>text"`
		Tool     *pnmlTool  `xml:"toolspecific"`
		Position pnmlPoint  `xml:"graphics>position"`
		Initial  *pnmlLabel `xml:"initialMarking"`
		Capacity *pnmlLabel `xml:"capacity"`
	}
	pnmlArc struct {
		ID     string     `xml:"id,attr"`
		Source string     `xml:"source,attr"`
		Target string     `xml:"target,attr"`
		Weight *pnmlLabel `xml:"inscription"`
		Type   *pnmlLabel `xml:"arctype"`
	}
	pnmlMarking struct {
		Places []pnmlLabel `xml:"marking>place"`
	}
	pnmlLabel struct {
		Ref  string `xml:"idref,attr,omitempty"`
		Text string `xml:"text"`
	}
	pnmlTool struct {
		Tool     string `xml:"tool,attr"`
		Version  string `xml:"version,attr"`
		Activity string `xml:"activity,attr"`
	}
	pnmlPoint struct {
		X int `xml:"x,attr"`
		Y int `xml:"y,attr"`
	}
)

// WritePNML writes the net as PNML, with hidden transitions, inhibitor arcs and
// the final marking as ProM and pm4py spell them.
func (n *Net) WritePNML(w io.Writer) error {
	var file pnmlFile
	ids, positions := n.xmlIDs(), n.layout()
	file.Net.ID, file.Net.Name = "_net", n.Name
	file.Net.Type = "http://www.pnml.org/version-2009/grammar/ptnet"
	page := &file.Net.Page
	page.ID = "_page"

	var final pnmlMarking
	for i, p := range n.Places {
		page.Places = append(page.Places, pnmlNode{
			ID: ids[i], Name: cmp.Or(p.Name, p.ID), Position: positions[i],
			Initial: labelUnless(0, p.Initial), Capacity: labelUnless(0, p.Capacity),
		})
		if p.Final > 0 {
			final.Places = append(final.Places, pnmlLabel{ids[i], strconv.Itoa(p.Final)})
			file.Net.Final = &final
		}
	}
	addArc := func(source, target string, weight int, kind *pnmlLabel) {
		page.Arcs = append(page.Arcs, pnmlArc{fmt.Sprint("_arc", len(page.Arcs)), source, target, labelUnless(1, weight), kind})
	}
	for i, t := range n.Transitions {
		at := len(n.Places) + i
		node := pnmlNode{ID: ids[at], Name: cmp.Or(t.Name, t.ID), Position: positions[at]}
		if t.Hidden {
			node.Tool = &pnmlTool{"ProM", "6.4", invisible}
		}
		page.Transitions = append(page.Transitions, node)
		for _, a := range t.In {
			addArc(ids[a.Place], node.ID, a.Weight, nil)
		}
		for _, a := range t.Inhibit {
			addArc(ids[a.Place], node.ID, a.Weight, &pnmlLabel{Text: "inhibitor"})
		}
		for _, a := range t.Out {
			addArc(node.ID, ids[a.Place], a.Weight, nil)
		}
	}
	text, err := xml.MarshalIndent(file, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func labelUnless(usual, n int) *pnmlLabel {
	if n == usual {
		return nil
	}
	return &pnmlLabel{Text: strconv.Itoa(n)}
}

// plainID matches the ids that are kept. Those that the writer makes up start
// with an underscore, so the two never clash.
var plainID = regexp.MustCompile(`^[A-Za-z][\w.-]*$`)

// xmlIDs returns a legal XML id for each place and then each transition.
func (n *Net) xmlIDs() (ids []string) {
	for _, p := range n.Places {
		ids = append(ids, p.ID)
	}
	for _, t := range n.Transitions {
		ids = append(ids, t.ID)
	}
	for i, id := range ids {
		if !plainID.MatchString(id) {
			ids[i] = fmt.Sprint("_node", i)
		}
	}
	return ids
}

// layout puts each place and then each transition in the column of its
// distance from the marked places, since editors pile up nodes with no position.
func (n *Net) layout() []pnmlPoint {
	const spacing = 90
	next := make([][]int, len(n.Places)+len(n.Transitions))
	for i, t := range n.Transitions {
		for _, a := range t.In {
			next[a.Place] = append(next[a.Place], len(n.Places)+i)
		}
		for _, a := range t.Out {
			next[len(n.Places)+i] = append(next[len(n.Places)+i], a.Place)
		}
	}
	var column []int
	for i, p := range n.Places {
		if p.Initial > 0 {
			column = append(column, i)
		}
	}
	points := make([]pnmlPoint, len(next))
	placed := func(i int) bool { return points[i].X > 0 }
	for x := spacing; ; x += spacing {
		if column = slices.DeleteFunc(column, placed); len(column) == 0 {
			stray := slices.Index(points, pnmlPoint{})
			if stray < 0 {
				return points
			}
			column = []int{stray}
		}
		var following []int
		for row, i := range column {
			points[i] = pnmlPoint{x, (row + 1) * spacing}
			following = append(following, next[i]...)
		}
		slices.Sort(following)
		column = slices.Compact(following)
	}
}
