package st_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/understudy-plc/understudy/controller/st"
)

// Changing whole words reaches the rules of typing, where changing bytes stops
// at the syntax. A mutant must compile, or be refused with its line and column.
func TestMutants(t *testing.T) {
	word, placed := regexp.MustCompile(`%?[\w#.]+|[-+*/<>=]+`), regexp.MustCompile(`^x\.st:\d+:\d+: [^!]+$`)
	others := strings.Fields(`TRUE 0 1 -1 1.5 T#1s 16#FFFFFFFFFFFFFFFF 40000 ULINT LREAL REAL TIME BOOL BYTE SINT TON
		CTU_ULINT EN ENO x.3 %QW9 %MX0.0 ** MOD AND ABS NOT SHL MUX TO_TIME TO_BOOL DIV EXPT MOVE(1) NOT(1) SEL(a,1,2)
		SEL(a,1.0,2.0) TRUNC(1.5) MAX(a,b) LIMIT(a,b,a) MIN(IN1:=x) MOVE(EN:=a)`)
	random := rand.New(rand.NewPCG(1, 2))
	for _, path := range must(filepath.Glob("testdata/*.st")) {
		text := string(must(os.ReadFile(path)))
		spans, words := word.FindAllStringIndex(text, -1), word.FindAllString(text, -1)
		for i := range 150 {
			span, from := spans[random.IntN(len(spans))], [][]string{words, others}[i%2]
			put := from[random.IntN(len(from))]
			c, err := st.Read("x.st", []byte(text[:span[0]]+put+text[span[1]:]), st.Options{})
			if err == nil {
				_, err = c.Start()
			}
			if err != nil && !placed.MatchString(err.Error()) {
				t.Errorf("%s with %s at byte %d: %v", path, put, span[0], err)
			}
		}
	}
}
