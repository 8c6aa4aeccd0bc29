package st_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/understudy-plc/understudy/controller/internal/waves"
	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
)

// program puts code on line 3 of a program with the inputs a, b and n and the
// outputs q and m. What comes before a | declares variables, and what comes
// after a second one follows the program.
func program(code string) string {
	parts := strings.Split(code, "|")
	if len(parts) == 1 {
		parts = []string{"", code}
	}
	return "PROGRAM Main VAR a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; n AT %IW0 : INT; q AT %QX0.0 : BOOL; m AT %QW0 : INT;\n" +
		parts[0] + " END_VAR\n" + parts[1] + "\nEND_PROGRAM\n" + strings.Join(parts[2:], "")
}

// These are beyond what matiec takes, or are about the text.
func TestRuns(t *testing.T) {
	for name, c := range map[string]struct{ code, in, want string }{
		"letter case":             {"if A then Q := true; END_if", "a=01", "q=01"},
		"comments":                {"// q := b;\n/* q := b; */ (* (* q := b; *) *) {attribute 'x'} q := a;", "a=01 b=10", "q=01"},
		"comments that are flat":  {"(* (* *) q := a; (* *)", "a=01", "q=01"},
		"a space in a duration":   {"t : TON; | t(IN := a, PT := T# 0.04s, Q => q);", "a=1111", "q=0011"},
		"bits":                    {"m := 0; m.15 := a; m.%X1 := n.0; q := m.15;", "a=01 n=1,2", "m=2,-32768 q=01"},
		"CONTINUE":                {"i : INT; | m := 0; FOR i := 1 TO 4 DO IF i = n THEN CONTINUE; END_IF m := m + i; END_FOR", "n=0,2,4", "m=10,8,6"},
		"set and reset":           {"q S= a; q R= b;", "a=1000 b=0010", "q=1100"},
		"addresses in the code":   {"%QX1.2 := %IX0.1 AND %I9;", "b=011 IX1_1=110", "QX1_2=010"},
		"a negated output":        {"e : R_TRIG; | e(CLK := a, NOT Q => q);", "a=011", "q=101"},
		"CODESYS's pins":          {"f : RS; | f(SET := a, RESET1 := b, Q1 => ); q := f.Q1;", "a=100 b=001", "q=110"},
		"widening":                {"d : DINT; r : REAL; | d := n * n; r := d + 0.5; q := r > 90000;", "n=299,300", "q=01"},
		"a literal too wide":      {"q := n < 40000;", "n=32767", "q=1"},
		"NOT of a literal":        {"w : WORD := NOT 1; | q := NOT 1; m := WORD_TO_INT(w);", "", "q=0 m=-2"},
		"a sign before a power":   {"m := REAL_TO_INT(-2.0 ** 2 + 2 ** 3);", "", "m=12"},
		"a wider view of a word":  {"u AT %IW0 : UINT; | q := u > 60000;", "n=-1,5", "q=10"},
		"an array of timers":      {"t : ARRAY [1..2] OF TON; i : INT; | FOR i := 1 TO 2 DO t[i](IN := a, PT := T#20ms * i); END_FOR q := t[n].Q;", "a=1111 n=1,1,2,2", "q=0111"},
		"an array of users' FBs":  {"c : ARRAY [0..1] OF Sum; | c[n](); m := c[1].total; | FUNCTION_BLOCK Sum VAR_OUTPUT total : INT := 1; END_VAR VAR i : INT; END_VAR FOR i := 1 TO 2 DO total := total + i; END_FOR END_FUNCTION_BLOCK", "n=0,1,0,1", "m=1,4,4,7"},
		"constants in bounds":     {"END_VAR VAR CONSTANT top : INT := half * 2; half : INT := 2; END_VAR VAR v : ARRAY [1..top - 1] OF INT := [3(top)]; | CASE n OF half: m := v[3]; top: m := 0; END_CASE", "n=2,4", "m=4,0"},
		"numbered enumerations":   {"e : Gear; | IF a THEN e := Gear.High; END_IF m := e; q := e = Gear#Low; | TYPE Gear : (Low := 5, High); END_TYPE", "a=01", "m=5,6 q=10"},
		"a structure as a result": {"p : Pair; | p := Swap(Swap(Swap(p))); p.x := p.x + n; m := p.y; | TYPE Pair : STRUCT x, y : INT; END_STRUCT END_TYPE FUNCTION Swap : Pair VAR_INPUT v : Pair; END_VAR Swap.x := v.y; Swap.y := v.x; END_FUNCTION", "n=1,2,3", "m=0,1,2"},
		"wired in the configuration": {"END_VAR VAR_INPUT given : BOOL; | q := given; | CONFIGURATION C VAR_GLOBAL g AT %IX3.0 : BOOL; END_VAR " +
			"TASK t(INTERVAL := T#1s); PROGRAM i WITH t : Main(given := g); END_CONFIGURATION", "g=01", "q=01"},
		"what is not used does no harm": {"s : STRING[9] := 'x'; v : Vendor.Drive; c : Chart; | q := a; | " +
			"FUNCTION_BLOCK Chart INITIAL_STEP s: END_STEP END_FUNCTION_BLOCK FUNCTION List : INT LD 1 ST List END_FUNCTION", "a=01", "q=01"},
	} {
		plc, err := st.Read("x.st", []byte(program(c.code)), st.Options{})
		got := ""
		if err == nil {
			got, err = waves.Run(plc, c.in, c.want)
		}
		if got != c.want {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	doubling := "FUNCTION F0 : INT F0 := 1; END_FUNCTION"
	for i := 1; i <= 40; i++ {
		doubling += fmt.Sprintf(" FUNCTION F%d : INT F%[1]d := F%d() + F%[2]d(); END_FUNCTION", i, i-1)
	}
	for code, want := range map[string]string{
		"q := a b;":          `x.st:3:8: program Main: expected ; but found "b"`,
		"q := missing;":      "x.st:3:6: program Main: missing is not declared",
		"q := n;":            "an INT stands where a BOOL is needed; convert it with INT_TO_BOOL",
		"m := 40000;":        "40000 does not fit",
		"m := 1.5;":          "a real number stands where",
		"q := a + b;":        "+ cannot take a BOOL",
		"q := T#1s > 5;":     "> cannot take a TIME with an integer",
		"q := T#5 > T#1s;":   "T#5 is not a duration",
		"m := SUB(1, 2, 3);": "SUB cannot take 3 inputs",
		"m := LEN('a');":     "LEN is neither declared in this file nor a standard function",
		"| | CONFIGURATION C VAR_EXTERNAL g : INT; END_VAR": "expected VAR_GLOBAL",
		"EXIT;":                          "EXIT stands outside any loop",
		"IF a THEN":                      `expected END_IF but found "END_PROGRAM"`,
		"(* q := a;":                     "x.st:3:1: this comment is never closed",
		"{ digitalWrite(1, 1); }":        "the pragma",
		"TON(IN := a);":                  "declare an instance",
		"t : TON; | t(CU := a);":         "TON has no input CU",
		"a : INT; | q := a;":             "a is declared twice, on lines 1 and 2",
		"w AT %QX2.0 : INT; | w := 1;":   "does not fit the address %QX2.0",
		"v : Acme.Drive; | v();":         "x.st:3:2: program Main: v is an Acme.Drive, which is neither a standard block nor defined",
		"s : STRING; | q := s = 'a';":    "s is a STRING, a type that is not supported",
		"p : POINTER TO INT; | m := p^;": "p^ is a pointer",

		"v : ARRAY [1..2] OF INT; | m := v[3];":                      "index 3 is outside v[1..2]",
		"v : ARRAY [1..2] OF INT := [1, 2, 3]; | m := v[1];":         "more initial values",
		"v : ARRAY [1..9999, 1..9999] OF INT; | m := v[1, 1];":       "more than the limit",
		"END_VAR VAR CONSTANT k : INT := 1; | k := 2;":               "k is a constant",
		"END_VAR VAR CONSTANT j : INT := k; k : INT := j; | m := k;": "defined in terms of itself",
		"END_VAR VAR_EXTERNAL g : INT; | m := g;":                    "no global",

		"c : Chart; | c(); | FUNCTION_BLOCK Chart INITIAL_STEP s: END_STEP END_FUNCTION_BLOCK":          "x.st:5:23: function block Chart: SFC is not supported",
		"| m := List(); | FUNCTION List : INT LD 1 ST List END_FUNCTION":                                "function List: IL is not supported",
		"| m := F(); | FUNCTION F : INT F := G(); END_FUNCTION FUNCTION G : INT G := F(); END_FUNCTION": "F calls G calls F; recursion is not allowed",
		"x : B; | x(); | FUNCTION_BLOCK B VAR inner : B; END_VAR inner(); END_FUNCTION_BLOCK":           "B contains itself",
		"x, y : S; | x := y; | TYPE S : STRUCT next : ARRAY [0..1] OF S; END_STRUCT END_TYPE":           "S contains itself",
		"x : T; | m := x; | TYPE T : U; U : T; END_TYPE":                                                "defined in terms of itself",
		"| | PROGRAM Other END_PROGRAM":                                                                 "which of the programs Main, Other",
		"| | FUNCTION F : INT":                                                                          "x.st:5:2: function F: the file ends before END_FUNCTION",
		"| m := F40(); |" + doubling:                                                                    "than the limit",

		"q := " + strings.Repeat("(", 100_000):                      "nested more deeply than the limit",
		strings.Repeat("IF a THEN ", 100_000):                       "nested more deeply than the limit",
		"q := " + strings.Repeat("NOT ", 100_000):                   "nested more deeply than the limit",
		"m := 1" + strings.Repeat(" + n", 100_000) + ";":            "more than the limit of 10000 operators",
		"v : " + strings.Repeat("ARRAY [0..0] OF ", 100_000) + "|;": "nested more deeply than the limit",
	} {
		_, err := st.Read("x.st", []byte(program(code)), st.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), "x.st") {
			t.Errorf("%.90s:\n got %.300v\nwant %s", code, err, want)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for code, want := range map[string]string{
		"q := a;\nWHILE NOT a DO\n  m := m + 1;\nEND_WHILE;":       "x.st:4: the watchdog tripped",
		"REPEAT UNTIL a END_REPEAT;":                               "x.st:3: the watchdog tripped",
		"FOR m := 1 TO 32767 DO END_FOR;":                          "x.st:3: the watchdog tripped",
		"IF NOT a THEN\n\nm := 1 / n; END_IF;":                     "x.st:5: division by zero",
		"v : ARRAY [1..2] OF INT; | m := v[n];":                    "x.st:3: index 0 is outside v[1..2]",
		"v : ARRAY [0..1, 1..2] OF INT; | m := v[1, n];":           "x.st:3: index",
		"t : ARRAY [1..2] OF TON; | t[n](IN := a, PT := T#100ms);": "x.st:3: index 0 is outside",
	} {
		_, err := waves.Run(must(st.Read("x.st", []byte(program(code)), st.Options{})), "", "q=0")
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", code, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		program(""):                                                     "a scan is taken to be 20ms",
		program("d : DINT; | m := d;"):                                  "x.st:3:2: program Main: a DINT is cut down to",
		program("c AT %IX0.0 : BOOL; | "):                               "a and c are both at %IX0.0",
		program("c AT %I* : BOOL; | "):                                  "replaced by free ones",
		program("s AT %IW9 : STRING; | "):                               "s at %IW9 cannot be used",
		program("| | FUNCTION F : INT F := ; END_FUNCTION"):             "function F: it cannot be read",
		"PROGRAM P VAR x, y : BOOL; END_VAR y := x; END_PROGRAM":        "those that are only read are taken as inputs",
		"PROGRAM P VAR_OUTPUT y : INT; END_VAR y := y + 1; END_PROGRAM": "VAR_INPUT and VAR_OUTPUT are taken as the tags",
	} {
		var got string
		must(st.Read("x.st", []byte(text), st.Options{Warn: func(w string) { got += w + "\n" }}))
		if !strings.Contains(got, want) {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	text := strings.ReplaceAll(program("Tür AT %QX0.1 : BOOL; | Tür := a; // é"), "\n", "\r\n")
	for name, data := range map[string]string{
		"UTF-8 with a mark": "\ufeff" + text,
		"UTF-16":            must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)),
		"UTF-16 unmarked":   must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)),
		"Windows-1252":      must(charmap.Windows1252.NewEncoder().String(text)),
	} {
		if got, err := waves.Run(must(st.Read(name, []byte(data), st.Options{})), "a=01", "Tür=00"); got != "Tür=01" {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func host() *logic.Program {
	p := must(must(st.Read("x.st", []byte(program("t : TON; v : ARRAY [1..2] OF INT; | t(); v[1] := 0;")), st.Options{})).Lower())
	p.Body = nil
	return p
}

func TestParseOverAProgram(t *testing.T) {
	for text, want := range map[string]string{
		"T.q AND NOT %IX0.1":       "t.Q AND NOT b",
		"t.ET >= T#1s OR v[n] = 2": "(t.ET >= T#1s) OR (v[INT_TO_LINT(n)] = 2)",
		"n":                        "column 1: an INT stands where a BOOL is needed; convert it with INT_TO_BOOL",
		"a b":                      `column 3: expected an operator or the end of the expression but found "b"`,
		"t.M":                      "column 1: t is a TON, which has no M",
		"":                         "column 1: the text ends where a value is expected",
	} {
		p := host()
		slots := len(p.Slots)
		x, err := st.ParseExpr(p, text, logic.Bool)
		got := fmt.Sprint(err)
		if err == nil {
			got = p.Format(x)
		}
		if got != want || len(p.Slots) != slots {
			t.Errorf("%q: got %s and %d new slots, want %s", text, got, len(p.Slots)-slots, want)
		}
	}

	p := host()
	p.Body = must(st.ParseStatements(p, "t(IN := TRUE, PT := T#1s); IF t.Q THEN m := m + 1; END_IF; q := t.Q"))
	m, image := must(logic.Compile(p)), p.Tags().NewImage()
	for second := range 3 {
		if err := m.Scan(time.Duration(second)*time.Second, image); err != nil {
			t.Fatal(err)
		}
	}
	if got := fmt.Sprint(image.Out); got != "[1 2]" {
		t.Errorf("q and m are %s, want [1 2]", got)
	}
}

func FuzzRead(f *testing.F) {
	programs, _ := filepath.Glob("testdata/*.st")
	for _, path := range programs {
		f.Add(must(os.ReadFile(path)))
	}
	f.Add([]byte(program("t : ARRAY [1..2] OF TON; w : WORD; | t[n](IN := w.3); q S= LIMIT(0, n, 5) > TRUNC(1.5);")))
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := st.Read("x.st", data, st.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "x.st") {
				t.Fatalf("no place in %q", err)
			}
			return
		}
		_ = must(c.Start()).Scan(0, c.Tags().NewImage()) // it may fault
		if err := c.Describe(new(strings.Builder)); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzParseExpr(f *testing.F) {
	f.Add("t.Q AND MUX(n, 1, v[2], m.3) > -5 OR t.ET / 2.0 = T#1s")
	f.Add("LIMIT(a, NOT 1, b) XOR SHL(n, 2) MOD 3 <> TO_INT(EXPT(2.0, n))")
	p := host()
	f.Fuzz(func(t *testing.T, text string) {
		x, err := st.ParseExpr(p, text, logic.Bool)
		if err != nil {
			return
		}
		p.Body = []logic.Stmt{logic.If{Cond: x}}
		if err := p.Check(); err != nil {
			t.Fatalf("%s is not sound: %v", text, err)
		}
	})
}
