package export_test

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/export"
	"github.com/understudy-plc/understudy/controller/fsm"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/tag"
)

// checkBlocks runs a controller and its blocks on the same random inputs. It
// returns the outputs that never changed.
func checkBlocks(t *testing.T, c controller.Controller, scans int) (constant []string) {
	t.Helper()
	types, err := export.FunctionBlocks(c, "line 3")
	if err != nil {
		t.Fatal(err)
	}
	running, err := c.Start()
	if err != nil {
		t.Fatal(err)
	}
	network, tags := newFBNetwork(t, types), c.Tags()
	outer := network.blocks[""]
	pin := func(vars []fbVar, of tag.Tag) string {
		return vars[slices.IndexFunc(vars, func(v fbVar) bool { return strings.Fields(v.Comment)[0] == of.Address.String() })].Name
	}
	r, image := rand.New(rand.NewPCG(1, 1)), tags.NewImage()
	constant = tag.Names(tags.Outputs)
	for scan := range scans {
		for i, in := range tags.Inputs {
			if r.IntN(4+8*i) == 0 {
				if image.In[i] = 1 - image.In[i]; !in.IsBool() {
					image.In[i] = r.Int64N(7) - 3
				}
			}
			outer.machine.Set(outer.ref(pin(outer.Inputs, in)), image.In[i])
		}
		network.send("", "REQ")
		want := image.Clone()
		if err := running.Scan(time.Duration(scan)*c.Period(), want); err != nil {
			t.Fatal(err)
		}
		for i, out := range tags.Outputs {
			if got := outer.machine.Get(outer.ref(pin(outer.Outputs, out))); got != want.Out[i] {
				t.Fatalf("scan %d: %s is %d, want %d, in\n%s", scan, out.Name, got, want.Out[i], types[1].XML)
			}
			if scan > 0 && want.Out[i] != image.Out[i] {
				constant = slices.DeleteFunc(constant, func(name string) bool { return name == out.Name })
			}
		}
		copy(image.Out, want.Out)
	}
	return constant
}

// randomCharts has names that are no identifiers, are reserved, or collide.
func randomCharts(r *rand.Rand) *fsm.Machine {
	m := &fsm.Machine{Scan: 10 * time.Millisecond}
	inputs := []string{"REQ", "Stop <&> \"1\"", "S1", "on"}
	for i, name := range inputs {
		m.Table.Inputs = append(m.Table.Inputs, tag.Tag{Name: name, Address: tag.BitAt(tag.Input, i)})
	}
	for _, outputs := range [][]string{{"Förderband", "enter_S0"}, {"cnf", "req"}} {
		mod := fsm.Module{Name: outputs[0], Outputs: outputs, States: make([]fsm.State, 1+r.IntN(6))}
		for _, name := range outputs {
			m.Table.Outputs = append(m.Table.Outputs, tag.Tag{Name: name, Address: tag.BitAt(tag.Output, len(m.Table.Outputs))})
		}
		divide := func(names []string) (on, off []string) {
			for _, name := range names {
				if side := r.IntN(3); side == 0 {
					on = append(on, name)
				} else if side == 1 {
					off = append(off, name)
				}
			}
			return on, off
		}
		for i := range mod.States {
			s := &mod.States[i]
			s.Name = fmt.Sprint("S", i)
			if s.Set, s.Reset = divide(outputs); i == 0 {
				s.Set = nil
			}
			for range min(1+r.IntN(3), len(mod.States)-1) {
				guard := make(fsm.Guard, 1+r.IntN(2))
				for k := range guard {
					guard[k].On, guard[k].Off = divide(inputs)
				}
				s.Transitions = append(s.Transitions, fsm.Transition{To: fmt.Sprint("S", r.IntN(len(mod.States))), When: guard})
			}
		}
		m.Modules = append(m.Modules, mod)
	}
	return m
}

func TestChartsRunAsTheirMachines(t *testing.T) {
	const machines = 30
	r, constant := rand.New(rand.NewPCG(2, 2)), 0
	for range machines {
		constant += len(checkBlocks(t, randomCharts(r), 300))
	}
	if constant > 3*machines {
		t.Errorf("%d outputs never changed, so little was compared", constant)
	}
}

func TestChartLabelsCoverNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 30 {
		types, err := export.FunctionBlocks(randomCharts(r), "m")
		var chart fbType
		if err != nil || xml.Unmarshal(types[1].XML, &chart) != nil {
			t.Fatal(err)
		}
		var lines []int
		for _, s := range chart.States {
			lines = append(lines, s.Y)
		}
		for _, tr := range chart.Transitions {
			if lines = append(lines, tr.Y); tr.X < len(tr.Condition)*42/2 {
				t.Errorf("%q at x=%d runs over the edge", tr.Condition, tr.X)
			}
		}
		slices.Sort(lines)
		for i := 1; i < len(lines); i++ {
			if lines[i]-lines[i-1] < 150 {
				t.Fatalf("two texts share a line: %v", lines)
			}
		}
	}
}

const everyBlock = `
PROGRAM every
VAR a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; c AT %IX0.2 : BOOL; cycle AT %IX0.3 : BOOL; level AT %IW1 : INT; END_VAR
VAR
  delayed AT %QX0.0 : BOOL; held AT %QX0.1 : BOOL; pulse AT %QX0.2 : BOOL; full AT %QX0.3 : BOOL;
  gone AT %QX0.4 : BOOL; ends AT %QX0.5 : BOOL; latch AT %QX0.6 : BOOL; unlatch AT %QX0.7 : BOOL;
  rose AT %QX1.0 : BOOL; fell AT %QX1.1 : BOOL; half AT %QX1.2 : BOOL; seldom AT %QX1.3 : BOOL;
  stock AT %QW1 : INT; sum AT %QW2 : INT;
END_VAR
VAR
  T1 : TON; T2 : TOF; T3 : TP; T4 : TON := (PT := T#50ms); C1 : CTU; C2 : CTD; C3 : CTUD; L1 : SR; L2 : RS; E1 : R_TRIG; E2 : F_TRIG;
  table : ARRAY [-3..3] OF INT := [1, 2, 3, 4]; i : INT;
END_VAR
T1(IN := b, PT := T#100ms, Q => delayed);
T2(IN := b, PT := T#60ms, Q => held);
T3(IN := a, PT := T#80ms, Q => pulse);
half := T3.ET >= T#40ms;
IF a THEN T4(IN := c, Q => seldom); END_IF;
C1(CU := a, R := c AND b, PV := 3, Q => full);
C2(CD := a, LD := c AND b, PV := 2, Q => gone);
C3(CU := a, CD := b, R := c AND cycle AND level = 0, LD := level = 3, PV := 4, CV => stock);
ends := C3.QU OR C3.QD;
L1(S1 := a, R := b, Q1 => latch);
L2(S := a, R1 := b, Q1 => unlatch);
E1(CLK := b, Q => rose);
E2(CLK := b, Q => fell);
table[level] := table[level] + 1;
sum := table[2];
FOR i := -3 TO 0 DO sum := sum + i * table[i]; END_FOR;
END_PROGRAM`

func TestProgramsRunAsBlocks(t *testing.T) {
	for _, text := range []string{
		everyBlock,
		"PROGRAM p VAR a AT %IX0.0 : BOOL; q AT %QX0.0 : BOOL; END_VAR a := NOT a; q := a; END_PROGRAM",
	} {
		c, err := st.Read("p.st", []byte(text), st.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if constant := checkBlocks(t, c, 3000); len(constant) > 0 {
			t.Errorf("%v never changed, so they were not compared", constant)
		}
	}
}
