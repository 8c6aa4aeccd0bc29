package nap_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/learn/nap"
)

func train(t testing.TB, samples []nap.Sample, activities, epochs int, seed uint64) *dream.Predictor {
	t.Helper()
	trainer, err := nap.NewTrainer(samples, activities, seed)
	for i := 0; i < epochs && err == nil; i++ {
		err = trainer.Epoch(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return trainer.Predictor()
}

// TestLearnsOdds holds only if the loss is the cross-entropy, and if the
// predictor computes what was trained. No single layer could learn the XOR.
func TestLearnsOdds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	samples := make([]nap.Sample, 1000)
	for i := range samples {
		a, b := random.IntN(2), random.IntN(2)
		samples[i] = nap.Sample{Vector: []float64{100 + 50*float64(a), float64(-b), 7}, Next: a ^ b}
		if a+b == 0 && random.IntN(4) == 0 {
			samples[i].Next = 2
		}
	}
	p := train(t, samples, 3, 25, 1)
	for _, c := range []struct{ vector, want []float64 }{
		{[]float64{100, 0, 7}, []float64{0.75, 0, 0.25}},
		{[]float64{150, 0, 7}, []float64{0, 1, 0}},
		{[]float64{100, -1, 7}, []float64{0, 1, 0}},
		{[]float64{150, -1, 7}, []float64{1, 0, 0}},
	} {
		if got := p.Predict(c.vector); !slices.EqualFunc(got, c.want, func(x, y float64) bool { return math.Abs(x-y) < 0.1 }) {
			t.Errorf("%v: got %.2f, want %v", c.vector, got, c.want)
		}
	}
}

func TestLayers(t *testing.T) {
	samples := []nap.Sample{{Vector: make([]float64, 60)}}
	p := train(t, samples, 9, 1, 1)
	var widths []int
	for _, layer := range p.Layers {
		widths = append(widths, len(layer.Biases))
	}
	if want := []int{60, 72, 36, 18, 9}; !slices.Equal(widths, want) {
		t.Errorf("got %v, want %v", widths, want)
	}
	if !reflect.DeepEqual(p, train(t, samples, 9, 1, 1)) || reflect.DeepEqual(p, train(t, samples, 9, 1, 2)) {
		t.Error("the network must depend on the seed, and on nothing else")
	}
}

func TestBadSamples(t *testing.T) {
	two := []float64{0, 1}
	for _, samples := range [][]nap.Sample{nil, {{Vector: two, Next: 2}}, {{Vector: two}, {Vector: []float64{0, 1, 2}}}} {
		if _, err := nap.NewTrainer(samples, 2, 1); err == nil {
			t.Errorf("%v was taken", samples)
		}
	}
}

func ExampleTrainer() {
	// Activity 1 comes once the first feature has counted to 3.
	var samples []nap.Sample
	for i := range 600 {
		samples = append(samples, nap.Sample{Vector: []float64{float64(1 + i%3), 0}, Next: i % 3 / 2})
	}
	trainer, _ := nap.NewTrainer(samples, 2, 1)
	for range 20 {
		_ = trainer.Epoch(context.Background())
	}
	p := trainer.Predictor()
	fmt.Printf("%.0f %.0f\n", p.Predict([]float64{2, 0}), p.Predict([]float64{3, 0}))
	// Output: [1 0] [0 1]
}
