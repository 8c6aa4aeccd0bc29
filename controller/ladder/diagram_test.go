package ladder_test

import (
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller/ladder"
)

// A scan takes a second in each of these.
var diagrams = []struct {
	name, in, want, warning string
	draw                    func(d *drawing)
}{
	{"a seal-in", "a=0100 b=0001", "q=0110", "", func(d *drawing) {
		d.coil("q", d.contact("/b", d.contact("a", rail)+d.contact("q", rail)))
	}},
	{"a bare wire beside a contact", "a=01", "q=11", "", func(d *drawing) { d.coil("q", rail+d.contact("a", rail)) }},
	{"edge contacts, with no fall at power-up", "a=01101", "p=01001 q=00010", "", func(d *drawing) {
		d.coil("p", d.contact("+a", rail))
		d.coil("q", d.contact("-a", rail))
	}},
	{"an edge contact watches its variable without power", "a=0111 b=0011", "q=0000", "", func(d *drawing) {
		d.coil("q", d.contact("+a", d.contact("b", rail)))
	}},
	{"negated and edge coils, in series", "a=0110", "p=1001 q=0100 r=0001", "", func(d *drawing) {
		d.coil("-r", d.coil("+q", d.coil("/p", d.contact("a", rail))))
	}},
	{"set and reset coils", "a=10010 b=00110", "q=11000", "", func(d *drawing) {
		d.coil("!q", d.contact("a", rail))
		d.coil("?q", d.contact("b", rail))
	}},
	{"a contact is read again for each coil", "", "p=1010 q=0101", "", func(d *drawing) {
		shared := d.contact("/p", rail)
		d.coil("p", shared)
		d.coil("q", shared)
	}},
	{"an edge contact has a memory for each coil", "a=011", "p=010 q=010", "", func(d *drawing) {
		shared := d.contact("+a", rail)
		d.coil("p", shared)
		d.coil("q", shared)
	}},
	{"a program writes its input", "a=0011", "p=0011 q=1111", "", func(d *drawing) {
		d.coil("p", d.contact("a", rail))
		d.coil("!a", rail)
		d.coil("q", d.contact("a", rail))
	}},
	{"a block runs once, and a counter stops at its preset", "a=1010101", "q=0011111 m=1,1,2,2,2,2,2", "", func(d *drawing) {
		d.vars = "k:CTU"
		k := d.block("CTU k", "Q CV", "+CU", d.contact("a", rail), "R", "", "PV", d.value("2"))
		d.coil("q", pin(k, "Q"))
		d.out("m", pin(k, "CV"))
	}},
	{"a block that feeds no coil runs last", "a=0100", "q=0011", "", func(d *drawing) {
		d.vars = "f:SR"
		d.block("SR f", "Q1", "S1", d.contact("a", rail))
		d.at(0, 100).coil("q", d.contact("f.Q1", rail))
	}},
	{"a block with an execution order runs first", "a=0100", "q=0111", "", func(d *drawing) {
		d.vars = "f:SR"
		d.coil("q", d.contact("f.Q1", rail))
		d.at(0, 100).block(`SR f executionOrderId="1"`, "Q1", "S1", d.contact("a", rail))
	}},
	{"a block that is ordered before its source takes the last scan's value", "n=1,2,3", "m=0,11,12", "", func(d *drawing) {
		sum := d.block(`ADD executionOrderId="2"`, "OUT", "IN1", d.value("n"), "IN2", d.value("10"))
		d.out("m", d.block(`MOVE executionOrderId="1"`, "OUT", "IN", sum))
	}},
	{"a timer that resets itself", "", "q=00100010", "", func(d *drawing) {
		d.vars = "t:TON"
		d.coil("q", d.block("TON t", "Q ET", "/IN", pin(wireFrom(2), "Q"), "PT", d.value("T#2s")))
	}},
	{"feedback through functions", "n=1,2,3", "m=1,3,6", "", func(d *drawing) {
		sum := d.block("ADD", "OUT", "IN1", wireFrom(3), "IN2", d.value("n"))
		d.block("MOVE", "OUT", "IN", sum)
		d.out("m", sum)
	}},
	{"without EN, a function keeps its variable and gives zero", "a=0101 n=5,6,7,8", "m=0,7,7,9 p=0101 q=0101", "", func(d *drawing) {
		sum := d.block("ADD", "ENO OUT", "EN", d.contact("a", rail), "IN1", d.value("n"), "IN2", d.value("1"))
		d.out("m", pin(sum, "OUT"))
		d.coil("p", pin(sum, "ENO"))
		d.coil("q", d.block("GT", "OUT", "IN1", pin(sum, "OUT"), "IN2", d.value("0")))
	}},
	{"without EN, a block stands still", "a=1101 b=1000", "q=1000 p=1101", "", func(d *drawing) {
		d.vars = "e:R_TRIG"
		e := d.block("R_TRIG e", "ENO Q", "EN", d.contact("a", rail), "CLK", d.contact("b", rail))
		d.coil("q", pin(e, "Q"))
		d.coil("p", pin(e, "ENO"))
	}},
	{"division by zero clears ENO", "n=4,0", "m=25,25 q=10", "", func(d *drawing) {
		div := d.block("DIV", "ENO OUT", "EN", rail, "IN1", d.value("100"), "IN2", d.value("n"))
		d.out("m", pin(div, "OUT"))
		d.coil("q", pin(div, "ENO"))
	}},
	{"literals take the type of where they go", "a=01", "m=3,-4 q=11 p=00", "", func(d *drawing) {
		d.out("m", d.block("SEL", "OUT", "G", d.value("a"), "IN0", d.value("3"), "IN1", d.value("-4")))
		one := d.block("MOVE", "OUT", "IN", d.value("1"))
		d.out("q", one)
		d.out("p", d.block("NOT", "OUT", "IN", one))
	}},
	{"conversions and a negated output", "n=3,5", "m=4,8 q=10", "", func(d *drawing) {
		scaled := d.block("MUL", "OUT", "IN1", d.block("INT_TO_REAL", "OUT", "IN", d.value("n")), "IN2", d.value("1.5"))
		d.out("m", d.block("REAL_TO_INT", "OUT", "IN", scaled))
		d.out("q", d.block("GE", "/OUT", "IN1", scaled, "IN2", d.value("7.5")))
	}},
	{"a variable in the middle of a wire", "", "m=1,2,3", "", func(d *drawing) {
		d.wired("inOutVariable", "expression", "m", d.block("ADD", "OUT", "IN1", wireFrom(3), "IN2", d.value("1")))
	}},
	{"a connector", "a=011 b=110", "q=010", "", func(d *drawing) {
		d.coil("q", d.contact("b", d.add("continuation", `name="on"`, "")))
		d.add("connector", `name="ON"`, in(d.contact("a", rail)))
	}},
	{"a user's function and function block, drawn and written", "a=1011 n=2,2,3,4", "m=4,4,13,13 q=0011", "", func(d *drawing) {
		var square drawing
		square.out("Square", square.block("MUL", "OUT", "IN1", square.value("x"), "IN2", square.value("x")))
		d.pous = pou("function", "Square", "<returnType><INT/></returnType>"+variables("inputVars", "x:INT"), "FBD", square.diagram()) +
			pou("functionBlock", "Adder", variables("inputVars", "go:BOOL x:INT")+variables("inOutVars", "sum:INT"), "ST",
				"<p>VAR e : R_TRIG; END_VAR e(CLK := go); IF e.Q THEN sum := sum + x; END_IF;</p>")
		d.vars = "add:Adder"
		add := d.block("Adder add", "sum", "go", d.value("a"), "x", d.block("Square", "OUT", "x", d.value("n")), "sum", d.value("m"))
		d.coil("q", d.block("GT", "OUT", "IN1", pin(add, "sum"), "IN2", d.value("10")))
	}},
	{"SFC, IL and vendors' blocks that do not run", "a=01", "q=01", "", func(d *drawing) {
		d.pous = pou("functionBlock", "Chart", "", "SFC", "") + pou("program", "List", "", "IL", "LD a")
		d.vars = "chart:Chart drive:Acme"
		d.coil("q", d.contact("a", rail))
	}},

	{"a coil without a wire", "", "q=0", "x.xml:2: program Main, coil 1: nothing is wired to it", func(d *drawing) { d.coil("/q", "") }},
	{"a contact without a coil", "", "q=0", "contact 1: it leads to no coil", func(d *drawing) { d.contact("a", rail) }},
	{"a function's input without a wire", "n=5", "m=-5", "nothing is wired to the input IN1 of SUB", func(d *drawing) {
		d.out("m", d.block("SUB", "OUT", "IN1", "", "IN2", d.value("n")))
	}},
	{"coils in series after branches", "a=0101 b=0011", "p=0111 q=0111", "", coilsAfterBranches},
	{"coils in series after branches, as Beremiz compiles them", "a=0101 b=0011", "p=0111 q=0001", "join them with AND", func(d *drawing) {
		d.fromBeremiz()
		coilsAfterBranches(d)
	}},

	{"CODESYS reads a contact once for all its coils", "", "p=1010 q=1010 r=1010", "", func(d *drawing) {
		d.fromCodesys()
		shared := d.contact("/p", rail)
		d.coil("p", shared)
		d.coil("r", d.coil("q", shared))
	}},
	{"CODESYS runs a block where it stands, and counts past the preset", "a=101010 b=000001", "q=001110 m=1,1,2,2,3,0", "", func(d *drawing) {
		d.fromCodesys()
		d.vars = "k:CTU"
		d.block("CTU k", "Q CV=m", "CU", d.contact("a", rail), "RESET", d.contact("b", rail), "PV", d.value("2"))
		d.coil("q", d.contact("k.Q", rail))
	}},
	{"CODESYS's operators, units and rounding", "a=10 n=5,7", "m=1003,1003 q=10", "", func(d *drawing) {
		d.fromCodesys()
		d.coil("q", d.block("ADD", "ENO Out2=m", "EN", d.contact("a", rail), "In2", d.value("TIME_TO_INT(T#1s)"), "In3", d.value("TO_INT(n / 2.0)")))
	}},
	{"CODESYS's jumps, returns and EXECUTE boxes", "a=0101 b=0011", "m=11,21,22,22", "", func(d *drawing) {
		d.fromCodesys()
		execute := func(code string) {
			d.add("block", `typeName="EXECUTE"`, `<addData><data name="http://www.3s-software.com/plcopenxml/stcode"><STCode>`+code+`</STCode></data></addData>`)
		}
		d.add("jump", `label="on"`, in(d.contact("a", rail)))
		execute("m := m + 1;")
		d.add("label", `label="on"`, "")
		d.add("return", "", in(d.contact("b", rail)))
		execute("m := m + 10;")
	}},
}

func coilsAfterBranches(d *drawing) {
	d.coil("q", d.coil("p", d.contact("a", rail)+d.contact("b", rail)))
}

func TestDiagrams(t *testing.T) {
	for _, c := range diagrams {
		t.Run(c.name, func(t *testing.T) {
			var d drawing
			c.draw(&d)
			warnings := expect(t, d.project(), ladder.Position, c.in, c.want)
			if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("warned %q, want %q", warnings, c.warning)
			}
		})
	}
}

func TestOrder(t *testing.T) {
	for name, c := range map[string]struct {
		x, y     int // of the coil that is first in the file; the other is at 100, 100
		position string
	}{
		"above":                  {200, 90, "q=0"},
		"below":                  {0, 110, "q=1"},
		"level and to the left":  {0, 109, "q=0"},
		"level and to the right": {200, 91, "q=1"},
	} {
		var d drawing
		d.at(c.x, c.y).coil("q", d.contact("p", rail))
		d.at(100, 100).coil("p", rail)
		warnings := expect(t, d.project(), ladder.Position, "", c.position) + expect(t, d.project(), ladder.Document, "", "q=0")
		if got, want := strings.Count(warnings, "rung order can change"), map[string]int{"q=1": 2}[c.position]; got != want {
			t.Errorf("%s: %d warnings, want %d: %s", name, got, want, warnings)
		}
	}
}

func TestOrderOfRungsThatCommuteIsNotWarnedOf(t *testing.T) {
	var d drawing
	d.at(0, 300).coil("!q", d.contact("a", rail))
	d.at(0, 200).coil("p", d.contact("a", rail))
	d.at(0, 100).coil("!q", d.contact("b", rail))
	if warnings := expect(t, d.project(), ladder.Position, "a=010", "q=011"); warnings != "" {
		t.Error(warnings)
	}
}

func TestRefusals(t *testing.T) {
	for want, draw := range map[string]func(d *drawing){
		"x.xml:3: program Main, contact 2: its wires form a loop": func(d *drawing) {
			d.coil("q", d.contact("b", d.contact("a", rail+wireFrom(2))))
		},
		"connector 2: its wires form a loop": func(d *drawing) {
			again := d.add("continuation", `name="c"`, "")
			d.add("connector", `name="c"`, in(again))
			d.coil("q", again)
		},
		`coil 1: it is wired to the element "9", which does not exist`: func(d *drawing) { d.coil("q", wireFrom(9)) },
		"contact 1: nothing is wired to its left side":                 func(d *drawing) { d.coil("q", d.contact("a", "")) },
		"contact 1: nope is not declared":                              func(d *drawing) { d.coil("q", d.contact("nope", rail)) },
		"coil 1: a BOOL stands where":                                  func(d *drawing) { d.coil("m", rail) },
		`0 connectors are named "c"`:                                   func(d *drawing) { d.coil("q", d.add("continuation", `name="c"`, "")) },
		`wired to the output "X" of block 1`:                           func(d *drawing) { d.coil("q", pin(d.block("NOT", "OUT", "IN", rail), "X")) },
		"<step> is not supported in a diagram":                         func(d *drawing) { d.add("step", "", "") },
		`the vendor's element "Gadget" is not supported`:               func(d *drawing) { d.add("vendorElement", "", "<alternativeText>Gadget</alternativeText>") },
		`negated="maybe" is neither`:                                   func(d *drawing) { d.add("coil", `negated="maybe"`, in(rail)+"<variable>q</variable>") },
		"t, an instance of TON, is not declared":                       func(d *drawing) { d.block("TON t", "Q") },
		"block 1: SCALE_X is neither declared":                         func(d *drawing) { d.block("SCALE_X", "OUT", "IN", rail) },
		"x.xml:2: program Main, block 1: drive is an Acme": func(d *drawing) {
			d.vars = "drive:Acme"
			d.block("Acme drive", "")
		},
		"Chart: SFC is not supported; only LD, FBD and ST bodies can run\nx.xml:4: function block List: IL is not": func(d *drawing) {
			d.vars, d.pous = "chart:Chart list:List", pou("functionBlock", "Chart", "", "SFC", "")+pou("functionBlock", "List", "", "IL", "")
			d.at(0, 50).block("List list", "")
			d.at(0, 0)
			d.block("Chart chart", "")
		},
		"function Again, block 1: Again calls Again; recursion is not allowed": func(d *drawing) {
			d.block("Again", "OUT")
			d.pous = pou("function", "Again", "<returnType><INT/></returnType>", "FBD", d.diagram())
		},
		"a jump backwards is not supported": func(d *drawing) {
			d.add("label", `label="top"`, "")
			d.add("jump", `label="top"`, in(rail))
		},
		"limit of 10000 elements are in series": func(d *drawing) {
			wire := rail
			for range 10_001 {
				wire = d.contact("a", wire)
			}
			d.coil("q", wire)
		},
		"nested more deeply than the limit": func(d *drawing) { d.header = strings.Repeat("<addData>", 100_000) },
	} {
		var d drawing
		draw(&d)
		if _, _, err := read(d.project(), ladder.Position); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
