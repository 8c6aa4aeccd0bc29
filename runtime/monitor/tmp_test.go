package monitor

import (
	"github.com/understudy-plc/understudy/runtime/iolog"
	"os"
	"testing"
)

func BenchmarkTmpCheck(b *testing.B) {
	for b.Loop() {
		f, _ := os.Open("/tmp/watch/f1/m.json")
		m, _ := ReadModel(f, "")
		c, _ := NewChecker(m, CheckOptions{})
		g, _ := os.Open("/tmp/watch/f1/faulty.csv")
		c.Read(b.Context(), NewLog(g, "", iolog.Options{}))
	}
}
func BenchmarkTmpLearn(b *testing.B) {
	for b.Loop() {
		c := NewLearner(LearnOptions{})
		g, _ := os.Open("/tmp/watch/f1/nominal.csv")
		c.Read(b.Context(), NewLog(g, "", iolog.Options{}))
		c.Model(b.Context())
	}
}
