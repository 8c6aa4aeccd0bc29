package petri_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/nettest"
	"github.com/understudy-plc/understudy/internal/testenv"
)

func pnml(body string) string { return "<pnml><net id='n'>\n" + body + "</net></pnml>" }

// summary writes all of a net in one line.
func summary(n *petri.Net) string {
	places, transitions := n.Labels()
	parts := []string{n.Format(n.Initial())}
	for p, place := range n.Places {
		if place.Capacity > 0 {
			parts = append(parts, fmt.Sprint(places[p], "<=", place.Capacity))
		}
	}
	for t, rule := range n.Rules() {
		if n.Transitions[t].Hidden {
			rule += " (hidden)"
		}
		parts = append(parts, transitions[t]+": "+rule)
	}
	if n.Final() != nil {
		parts = append(parts, "ends in "+n.Format(n.Final()))
	}
	return strings.Join(parts, "; ")
}

const pt = `<place id="p"/><transition id="t"/>`

var dialects = []struct{ name, text, want string }{
	{"standard, with pages and references", `<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml"><net id="n">
		<page id="one"><place id="p"><name><text>free
			slots</text></name><initialMarking><text> 3 </text></initialMarking></place>
			<page id="two"><referencePlace id="r2" ref="r1"/><transition id="t"/>
				<arc id="a" source="r2" target="t"><inscription><text>2</text></inscription></arc></page></page>
		<page id="three"><referencePlace id="r1" ref="p"/><referenceTransition id="rt" ref="t"/><place id="q"/>
			<arc id="b" source="rt" target="q"/><arc id="c" source="rt" target="q"/></page></net></pnml>`,
		"3*free slots; t: 2*free slots -> 2*q"},
	{"PIPE", pnml(`<token id="Default"/><place id="P0"><initialMarking><value>Default,2,Red,0</value></initialMarking><capacity><value>0</value></capacity></place>
		<place id="P1"><capacity><value>3</value></capacity></place><place id="P2"/><transition id="T0"/>
		<arc source="P0" target="T0"><inscription><value>Default,2</value></inscription><type value="normal"/></arc>
		<arc source="T0" target="P1"><inscription/></arc>
		<arc source="P2" target="T0"><inscription><value></value></inscription><type value="inhibitor"/></arc>`),
		"2*P0; P1<=3; T0: 2*P0 -> P1 unless P2"},
	{"ProM", pnml(`<page id="n0"><place id="p"/><place id="q"/><transition id="t"><toolspecific tool="ProM" activity="$invisible$"/></transition>
		<arc source="p" target="t"><inscription><text>2</text></inscription><arctype><text>inhibitor</text></arctype></arc>
		<arc source="q" target="t"><arctype><text>read</text></arctype></arc></page>
		<finalmarkings><marking><place idref="q"><text>1</text></place></marking></finalmarkings>`),
		"no tokens; t: q -> q unless 2*p (hidden); ends in q"},
	{"WoPeD, with a subprocess", pnml(`<place id="i"><initialMarking><text>1</text></initialMarking></place><place id="o"/><transition id="sub1"/>
		<arc source="i" target="sub1"/><arc source="sub1" target="o"/><toolspecific tool="WoPeD"/>
		<page id="sub1"><net id="noID"><place id="i"/><place id="o"/>
			<transition id="a"><name><text>check</text></name></transition><transition id="b"><name><text>check</text></name></transition>
			<arc source="i" target="a"/><arc source="a" target="o"/><arc source="i" target="b"/><arc source="b" target="o"/></net></page>`),
		"i; check (a): i -> o; check (b): i -> o; ends in o"},
	{"a code page", "<?xml version='1.0' encoding='Cp1251'?>" + pnml("<place id='p'/><transition id='\xde\xe3'/>"), "no tokens; Юг: ->"},
	{"Latin-1", "<?xml version='1.0' encoding='iso-8859-1'?>" + pnml("<place id='p'/><transition id='Pr\xfcfen'/>"), "no tokens; Prüfen: ->"},
}

func TestDialects(t *testing.T) {
	for _, c := range dialects {
		if net, err := petri.ParsePNML("x.pnml", []byte(c.text)); err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := summary(net); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", c.name, got, c.want)
		}
	}
}

// Reports name hidden transitions too, so the drawing must.
func TestHiddenTransitionsAreNamedInDrawings(t *testing.T) {
	net := &petri.Net{Places: []petri.Place{{ID: "p"}}, Transitions: []petri.Transition{{ID: "skip", Hidden: true}}}
	var text strings.Builder
	if err := (petri.Drawing{Net: net}).WriteDOT(&text); err != nil || !strings.Contains(text.String(), `label="skip", style=filled, fillcolor=black, fontcolor=white`) {
		t.Errorf("got %v and\n%s", err, &text)
	}
}

func TestUTF16(t *testing.T) {
	text, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String("<?xml version='1.0' encoding='UTF-16'?>" + pnml("<place id='Süd'/>"))
	if net, err := petri.ParsePNML("x.pnml", []byte(text)); err != nil || net.Places[0].ID != "Süd" {
		t.Errorf("got %+v, %v", net, err)
	}
}

func TestPublicFiles(t *testing.T) {
	// The sizes are those of the files' <place>, <transition> and <arc> elements.
	for name, want := range map[string]string{
		"pipe-classic-gspn.xml":       "3 3 6, 2*P0",
		"pipe-producer-consumer.xml":  "8 6 16, P0, P3, 3*P7",
		"pm4py-roadtraffic.pnml":      "29 34 84, source",
		"prom-running-example.pnml":   "9 10 22, source 45",
		"woped-loan-application.pnml": "16 15 34, start",
	} {
		text, err := os.ReadFile(testenv.Shared(t, "public/pnml/"+name))
		if err != nil {
			t.Fatal(err)
		}
		net, err := petri.ParsePNML(name, text)
		if err != nil {
			t.Fatal(err)
		}
		arcs := 0
		for _, transition := range net.Transitions {
			arcs += len(transition.In) + len(transition.Out)
		}
		if got := fmt.Sprintf("%d %d %d, %s", len(net.Places), len(net.Transitions), arcs, net.Format(net.Initial())); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestBadPNML(t *testing.T) {
	arc := func(inside string) string { return pnml(pt + "\n<arc source='p' target='t'>" + inside + "</arc>") }
	for _, c := range []struct{ text, want string }{
		{"", "x.pnml: not PNML"},
		{"<project/>", "x.pnml:1: not PNML: the root element is <project>"},
		{"<pnml>\n<net>", "x.pnml:2: not well-formed XML"},
		{"<pnml><net/>\n<net/></pnml>", "x.pnml:2: the file holds 2 nets"},
		{pnml(""), "the net has no places"},
		{pnml(pt + "<place id='t'/>"), `x.pnml:2: the id "t" is used twice`},
		{pnml(pt + "<arc source='p' target='u'/>"), `the arc's target "u" is not a place or transition`},
		{pnml(pt + "<arc source='p' target='p'/>"), "does not join a place and a transition"},
		{pnml(pt + "<referencePlace id='r' ref='r'/><arc source='r' target='t'/>"), `source "r" is not`},
		{pnml(pt + "<arc source='t' target='p' type='inhibitor'/>"), "must run from a place to a transition"},
		{arc("<inscription><text>1.5</text></inscription>"), `x.pnml:3: <inscription> holds "1.5", which is not a whole number`},
		{arc("<inscription><text>1,000</text></inscription>"), "not a whole number"},
		{arc("<inscription><value>Default,#(P0)</value></inscription>"), "not a whole number"},
		{arc("<inscription><value>Default,1,Red,1</value></inscription>"), "coloured tokens"},
		{arc("<hlinscription/>"), "coloured net"},
		{arc("<arctype><text>reset</text></arctype>"), `arcs of type "reset" are not supported`},
		{pnml("<place id='p'><initialMarking><text>2</text></initialMarking><capacity><text>1</text></capacity></place>"), "above its capacity"},
		{pnml(strings.Repeat("<page>", 500)), "deeper than the limit"},
	} {
		if _, err := petri.ParsePNML("x.pnml", []byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80s:\ngot  %v\nwant %s", c.text, err, c.want)
		}
	}
}

func roundTrip(t *testing.T, net *petri.Net) *petri.Net {
	t.Helper()
	var text bytes.Buffer
	if err := net.WritePNML(&text); err != nil {
		t.Fatal(err)
	}
	back, err := petri.ParsePNML("written", text.Bytes())
	if err != nil {
		t.Fatalf("%v in\n%s", err, &text)
	}
	return back
}

func TestWrittenNetsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		net := nettest.Random(random)
		net.Places[0].ID, net.Places[1].Final = `<a & "b">`, 1
		net.Transitions[0].Hidden, net.Transitions[1].Name = true, "]]> &amp;"
		if diff := cmp.Diff(summary(net), summary(roundTrip(t, net))); diff != "" {
			t.Fatal(diff)
		}
	}
}

func FuzzParsePNML(f *testing.F) {
	for _, c := range dialects {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if net, err := petri.ParsePNML("x.pnml", text); err == nil {
			if diff := cmp.Diff(net.Matrix(petri.Transition.Effect), roundTrip(t, net).Matrix(petri.Transition.Effect)); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}
