package logic_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	. "github.com/understudy-plc/understudy/controller/logic" //nolint:revive // programs read better bare
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	p := &Program{Period: time.Second}
	door := p.Add(Slot{Name: "door", Address: tag.BitAt(tag.Input, 0)})
	fan := p.Add(Slot{Name: "fan", Address: tag.BitAt(tag.Output, 0)})
	runOn := p.AddBlock("run_on", TOF)
	p.Body = []Stmt{
		Call{Block: runOn, Args: []Arg{{IN, door}, {PT, TimeConst(2 * time.Second)}}},
		Assign{To: fan, Value: p.Pin(runOn, Q)},
	}

	m, _ := Compile(p)
	image := p.Tags().NewImage()
	for scan, open := range []tag.Value{0, 1, 0, 0, 0} {
		image.In[0] = open
		_ = m.Scan(time.Duration(scan)*p.Period, image)
		fmt.Print(image.Out[0])
	}
	// Output: 01110
}

func TestBlocks(t *testing.T) {
	for _, c := range []struct {
		kind   Kind
		inputs map[Pin]string
		output Pin
		want   string
	}{
		{TON, map[Pin]string{IN: "0111101100"}, Q, "0001100000"},
		{TOF, map[Pin]string{IN: "0100010100"}, Q, "0111011111"},
		{TP, map[Pin]string{IN: "0100111101"}, Q, "0110110001"},
		{CTU, map[Pin]string{CU: "1010101010", R: "0000001000"}, CV, "1122220011"},
		{CTD, map[Pin]string{CD: "0010101010", LD: "0100000000"}, CV, "0211000000"},
		{CTUD, map[Pin]string{CU: "1010101000", CD: "0000001010"}, CV, "1122222211"},
		{SR, map[Pin]string{S1: "01010", R: "00011"}, Q1, "01110"},
		{RS, map[Pin]string{S: "01010", R1: "00010"}, Q1, "01100"},
		{RTrig, map[Pin]string{CLK: "11011"}, Q, "10010"},
		{FTrig, map[Pin]string{CLK: "00100"}, Q, "00010"},
	} {
		p := &Program{Period: time.Second}
		b := p.AddBlock("b", c.kind)
		call := Call{Block: b}
		if c.kind.IsTimer() {
			call.Args = []Arg{{PT, TimeConst(2 * time.Second)}}
		} else if c.kind.IsCounter() {
			call.Args = []Arg{{PV, Const{Int, 2}}}
		}
		p.Body = []Stmt{call}
		m, err := Compile(p)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for scan := range len(c.want) {
			for pin, wave := range c.inputs {
				m.Set(p.Pin(b, pin), int64(wave[scan]-'0'))
			}
			if err := m.Scan(time.Duration(scan)*time.Second, tag.Image{}); err != nil {
				t.Fatal(err)
			}
			got += fmt.Sprint(m.Get(p.Pin(b, c.output)))
		}
		if got != c.want {
			t.Errorf("%s with %v: %s is %s, want %s", c.kind, c.inputs, c.output, got, c.want)
		}
	}
}

func TestExpressions(t *testing.T) {
	n := func(v int64) Const { return Const{Int, v} }
	yes, no := BoolConst(true), BoolConst(false)
	for _, c := range []struct {
		x          Expr
		text, want string
	}{
		{Binary{OpAdd, n(32767), n(1)}, "32767 + 1", "-32768"},
		{Binary{OpSub, n(1), Binary{OpSub, n(2), n(3)}}, "1 - (2 - 3)", "2"},
		{Binary{OpDiv, n(-7), n(2)}, "-7 / 2", "-3"},
		{Binary{OpMod, n(7), n(0)}, "7 MOD 0", "0"},
		{Binary{OpGe, n(-1), n(0)}, "-1 >= 0", "FALSE"},
		{Binary{OpGt, Const{ULInt, -1}, Const{ULInt, 1}}, "18446744073709551615 > 1", "TRUE"},
		{Binary{OpRol, Const{Byte, 0x81}, n(1)}, "ROL(129, 1)", "3"},
		{Binary{OpOr, Binary{OpAnd, Unary{OpNot, yes}, yes}, Unary{OpNot, no}}, "(NOT TRUE AND TRUE) OR NOT FALSE", "TRUE"},
		{Binary{OpAnd, no, Binary{OpEq, Binary{OpDiv, n(1), n(0)}, n(0)}}, "FALSE AND (1 / 0 = 0)", "FALSE"},
		{Select{yes, n(1), n(2)}, "SEL(TRUE, 2, 1)", "1"},
		{Convert{Int, RealConst(Real, 2.5)}, "REAL_TO_INT(2.5)", "2"},
		{Binary{OpDiv, RealConst(Real, 1), RealConst(Real, 3)}, "1.0 / 3.0", "0.33333334"},
		{Binary{OpAdd, TimeConst(time.Minute), TimeConst(1500 * time.Millisecond)}, "T#1m + T#1s500ms", "T#1m1s500ms"},
	} {
		p := &Program{Period: time.Second}
		result := p.Add(Slot{Name: "result", Type: p.TypeOf(c.x)})
		p.Body = []Stmt{Assign{result, c.x}}
		m, err := Compile(p)
		if err == nil {
			err = m.Scan(0, tag.Image{})
		}
		if err != nil {
			t.Fatalf("%s: %v", c.text, err)
		}
		if text, got := p.Format(c.x), (Const{p.TypeOf(c.x), m.Get(result)}).String(); text != c.text || got != c.want {
			t.Errorf("%s is %s, want %s to be %s", text, got, c.text, c.want)
		}
	}
}

func TestLoopsAndFaults(t *testing.T) {
	n := func(v int64) Const { return Const{Int, v} }
	p := &Program{Period: time.Second}
	i, sum := p.Add(Slot{Name: "i", Type: Int}), p.Add(Slot{Name: "sum", Type: Int})
	a := p.Add(Slot{Name: "a", Type: Int, Low: 1, Len: 3, Init: []int64{1, 20, 300}})
	add := Assign{sum, Binary{OpAdd, sum, Element{a, i}}}
	for _, c := range []struct {
		body  Stmt
		sum   int64
		fault string
	}{
		{For{i, n(1), n(3), n(1), []Stmt{add}}, 321, ""},
		{For{i, n(3), n(1), n(-2), []Stmt{add}}, 301, ""},
		{For{i, n(1), n(3), n(1), []Stmt{add, Case{On: i, Arms: []Arm{{Ranges: []Range{{2, 9}}, Body: []Stmt{Exit{}}}}}}}, 21, ""},
		{For{i, n(1), n(4), n(1), []Stmt{add}}, 321, "f.st:7: index 4 is outside a[1..3]"},
		{While{Cond: BoolConst(true)}, 0, "f.st:7: the watchdog tripped"},
		{Assign{sum, Binary{OpDiv, n(1), i}}, 0, "f.st:7: division by zero"},
	} {
		p.Body = []Stmt{Rung{Place: "f.st:7", Body: []Stmt{c.body}}}
		m, err := Compile(p)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if fault := new(Fault); errors.As(m.Scan(0, tag.Image{}), &fault) {
			got = fault.Error()
		}
		if m.Get(sum) != c.sum || !strings.HasPrefix(got, c.fault) || (got == "") != (c.fault == "") {
			t.Errorf("%+v: sum %d and fault %q, want %d and %q", c.body, m.Get(sum), got, c.sum, c.fault)
		}
	}
}

func TestCheckRefuses(t *testing.T) {
	p := &Program{Period: time.Second}
	flag := p.Add(Slot{Name: "flag"})
	timer := p.AddBlock("t", TON)
	for want, s := range map[string]Stmt{
		"1 is INT where BOOL is needed": Assign{flag, Const{Int, 1}},
		"slot -1 is not declared":       Assign{flag, p.Pin(timer, CV)},
		"+ cannot be applied":           Assign{flag, Binary{OpAdd, flag, flag}},
		"has no input Q":                Call{timer, []Arg{{Q, flag}}},
		"outside a loop":                Exit{},
		"an expression is missing":      If{},
	} {
		p.Body = []Stmt{s}
		if err := p.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
