package rules

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/logic"
	"github.com/understudy-plc/understudy/controller/st"
	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/tag"
)

// TestPrograms learns each program of testdata/programs from one run and
// compares every scan of another.
func TestPrograms(t *testing.T) {
	paths, err := filepath.Glob("testdata/programs/*.st")
	if err != nil || len(paths) == 0 {
		t.Fatal("no programs:", err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".st"), func(t *testing.T) {
			t.Parallel()
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			p := learn(t, Options{}, operate(t, string(source), 1, time.Hour)).Program
			if wrong := wrongOutputs(t, p, operate(t, string(source), 2, 15*time.Minute)); len(wrong) > 0 {
				t.Errorf("%v are wrong in\n%s", wrong, text(t, p))
			} else if *describe {
				fmt.Println(text(t, p))
			}
		})
	}
}

// declare compiles statements whose names say what they are. Inputs start with
// button_, switch_, parts_, analog_ or sensor_; a sensor follows the output
// that it is named after. Any name that is no input, flag, number or block is an
// output.
func declare(t testing.TB, source string) *logic.Program {
	t.Helper()
	p := &logic.Program{Period: 20 * time.Millisecond}
	blocks := map[string]logic.Kind{"ton": logic.TON, "tof": logic.TOF, "tp": logic.TP, "ctu": logic.CTU, "press": logic.RTrig}
	var seen []string
	code := regexp.MustCompile(`\(\*.*\*\)|T#\w+`).ReplaceAllString(source, "")
	for i, name := range regexp.MustCompile(`\b[a-z]\w*`).FindAllString(code, -1) {
		if slices.Contains(seen, name) {
			continue
		}
		seen = append(seen, name)
		stem := strings.TrimRight(name, "0123456789")
		located := func(format string) { p.AddTags(linktest.Table(t, fmt.Sprintf("%s AT "+format, name, i)).All()) }
		switch kind, isBlock := blocks[stem]; {
		case isBlock:
			p.AddBlock(name, kind)
		case stem == "flag":
			p.Add(logic.Slot{Name: name})
		case stem == "state" || stem == "number":
			p.Add(logic.Slot{Name: name, Type: logic.Int})
		case strings.HasPrefix(name, "analog_"):
			located("%%IW%d")
		case strings.Contains(name, "_"):
			located("%%IX%d.0")
		default:
			located("%%QX%d.0")
		}
	}
	body, err := st.ParseStatements(p, source)
	if err != nil {
		t.Fatal(err)
	}
	p.Body = body
	return p
}

// operate records a run of some statements under a random operator.
func operate(t testing.TB, source string, seed uint64, span time.Duration) *tag.Recording {
	t.Helper()
	p := declare(t, source)
	machine, err := logic.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	meanScans := map[string][2]float64{"button": {500, 30}, "switch": {250, 350}, "parts": {70, 20}}
	rng := rand.New(rand.NewPCG(seed, 0))
	log := &tag.Recording{Name: "run.csv", Tags: p.Tags(), Period: p.Period}
	image := log.Tags.NewImage()
	aims := make([]tag.Value, len(image.In))
	for now := time.Duration(0); now <= span; now += p.Period {
		for i, input := range log.Tags.Inputs {
			switch kind, rest, _ := strings.Cut(input.Name, "_"); {
			case kind == "analog" && image.In[i] == aims[i]:
				aims[i] = rng.Int64N(100)
			case kind == "analog" && rng.IntN(12) == 0:
				image.In[i] += max(-2, min(2, aims[i]-image.In[i]))
			case kind == "sensor" && rng.IntN(100-90*int(image.In[i])) == 0:
				image.In[i] = image.Out[tag.Index(log.Tags.Outputs, rest)]
			case rng.Float64()*meanScans[kind][image.In[i]&1] < 1 && meanScans[kind][0] > 0:
				image.In[i] ^= 1
			}
		}
		if err := machine.Scan(now, image); err != nil {
			t.Fatal(err)
		}
		if now == 0 || now == span || !image.Equal(log.Rows[len(log.Rows)-1].Image) {
			log.Append(tag.Row{Time: now, Image: image})
		}
	}
	return log
}
