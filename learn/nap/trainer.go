package nap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/understudy-plc/understudy/controller/dream"
)

const (
	batchSize    = 64
	dropout      = 0.2
	learningRate = 0.001

	// The n by which the layers are sized is kept within these. Fewer units
	// starve under dropout, and the cost of more grows with their square.
	minWidth, maxWidth = 48, 96
)

// Sample is the vector of a state, with the activity that came next.
type Sample struct {
	Vector []float64
	Next   int
}

// Trainer is a network in training. The same samples and seed give the same network.
type Trainer struct {
	samples     []Sample
	least, span dream.Floats
	random      *rand.Rand
	order       []int

	// Gorgonia's own dropout cannot be seeded, so the masks are inputs.
	inputs, wanted, counted *gorgonia.Node
	masks                   gorgonia.Nodes
	learned                 gorgonia.Nodes // the weights and then the biases of each layer

	machine gorgonia.VM
	solver  gorgonia.Solver
}

// NewTrainer prepares a network that tells that many activities apart.
func NewTrainer(samples []Sample, activities int, seed uint64) (*Trainer, error) {
	if len(samples) == 0 || activities < 2 || slices.ContainsFunc(samples, func(s Sample) bool {
		return len(s.Vector) < 2 || len(s.Vector) != len(samples[0].Vector) || s.Next < 0 || s.Next >= activities
	}) {
		return nil, errors.New("training needs samples of one length above 1, each with one of at least two activities")
	}
	t := &Trainer{samples: samples, random: rand.New(rand.NewPCG(seed, 0)), solver: gorgonia.NewAdamSolver(gorgonia.WithLearnRate(learningRate))}
	t.order = t.random.Perm(len(samples))
	t.measureRanges()
	g := gorgonia.NewGraph()
	if _, err := gorgonia.Grad(t.loss(g, t.layers(g, activities)), t.learned...); err != nil {
		return nil, fmt.Errorf("building the network: %w", err)
	}
	t.machine = gorgonia.NewTapeMachine(g, gorgonia.BindDualValues(t.learned...))
	return t, nil
}

func (t *Trainer) measureRanges() {
	least, most := slices.Clone(t.samples[0].Vector), slices.Clone(t.samples[0].Vector)
	for _, s := range t.samples {
		for i, v := range s.Vector {
			least[i], most[i] = min(least[i], v), max(most[i], v)
		}
	}
	for i := range least {
		t.least, t.span = append(t.least, float32(least[i])), append(t.span, cmp.Or(float32(most[i]-least[i]), 1))
	}
}

func matrix(g *gorgonia.ExprGraph, name string, rows, columns int) *gorgonia.Node {
	zeros := tensor.New(tensor.WithShape(rows, columns), tensor.Of(tensor.Float64))
	return gorgonia.NewMatrix(g, tensor.Float64, gorgonia.WithName(name), gorgonia.WithShape(rows, columns), gorgonia.WithValue(zeros))
}

func values(n *gorgonia.Node) []float64 { return n.Value().Data().([]float64) }

// layers builds the network up to its logits. Must can fail only on shapes that
// do not match, which NewTrainer has ruled out.
func (t *Trainer) layers(g *gorgonia.ExprGraph, activities int) *gorgonia.Node {
	t.inputs = matrix(g, "inputs", batchSize, len(t.least))
	ones := matrix(g, "ones", batchSize, 1) // spreads the biases over a batch
	for i := range values(ones) {
		values(ones)[i] = 1
	}
	n := min(max(len(t.least), minWidth), maxWidth)
	widths := []int{n, n * 12 / 10, n * 6 / 10, n * 3 / 10, activities}
	x := t.inputs
	for i, width := range widths {
		fanIn := x.Shape()[1]
		weights, biases := matrix(g, fmt.Sprint("weights", i), fanIn, width), matrix(g, fmt.Sprint("biases", i), 1, width)
		for k := range values(weights) {
			values(weights)[k] = (2*t.random.Float64() - 1) * math.Sqrt(6/float64(fanIn+width))
		}
		t.learned = append(t.learned, weights, biases)
		x = gorgonia.Must(gorgonia.Add(gorgonia.Must(gorgonia.Mul(x, weights)), gorgonia.Must(gorgonia.Mul(ones, biases))))
		if i < len(widths)-1 {
			t.masks = append(t.masks, matrix(g, fmt.Sprint("mask", i), batchSize, width))
			x = gorgonia.Must(gorgonia.HadamardProd(gorgonia.Must(gorgonia.Rectify(x)), t.masks[i]))
		}
	}
	return x
}

// loss is the cross-entropy of a batch: for each row, the log of the sum of the
// logits' exponentials, less the wanted logit. A row counts 1/64, or else 0 if
// it only fills up an epoch's last batch.
func (t *Trainer) loss(g *gorgonia.ExprGraph, logits *gorgonia.Node) *gorgonia.Node {
	must := gorgonia.Must
	t.wanted, t.counted = matrix(g, "wanted", batchSize, logits.Shape()[1]), matrix(g, "counted", batchSize, 1)
	totals := must(gorgonia.Reshape(must(gorgonia.Sum(must(gorgonia.Exp(logits)), 1)), tensor.Shape{batchSize, 1}))
	return must(gorgonia.Sub(
		must(gorgonia.Sum(must(gorgonia.HadamardProd(must(gorgonia.Log(totals)), t.counted)))),
		must(gorgonia.Sum(must(gorgonia.HadamardProd(logits, t.wanted))))))
}

// Epoch trains on each sample once.
func (t *Trainer) Epoch(ctx context.Context) error {
	t.random.Shuffle(len(t.order), func(i, j int) { t.order[i], t.order[j] = t.order[j], t.order[i] })
	for batch := range slices.Chunk(t.order, batchSize) {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.load(batch)
		err := t.machine.RunAll()
		if err == nil {
			err = t.solver.Step(gorgonia.NodesToValueGrads(t.learned))
		}
		if err != nil {
			return fmt.Errorf("training the network: %w", err)
		}
		t.machine.Reset()
	}
	return nil
}

func (t *Trainer) load(batch []int) {
	inputs, wanted, counted := values(t.inputs), values(t.wanted), values(t.counted)
	clear(wanted)
	clear(counted)
	for row, i := range batch {
		s := t.samples[i]
		for k, v := range s.Vector {
			inputs[row*len(s.Vector)+k] = (v - float64(t.least[k])) / float64(t.span[k])
		}
		counted[row], wanted[row*len(wanted)/batchSize+s.Next] = 1.0/batchSize, 1.0/batchSize
	}
	for _, mask := range t.masks {
		kept := values(mask)
		for i := range kept {
			if kept[i] = 0; t.random.Float64() >= dropout {
				kept[i] = 1 / (1 - dropout)
			}
		}
	}
}

// Weights returns how many numbers the network learns.
func (t *Trainer) Weights() (n int) {
	for _, node := range t.learned {
		n += len(values(node))
	}
	return n
}

// Predictor returns a copy of the network as it stands.
func (t *Trainer) Predictor() *dream.Predictor {
	single := func(n *gorgonia.Node) dream.Floats {
		list := make(dream.Floats, len(values(n)))
		for i, v := range values(n) {
			list[i] = float32(v)
		}
		return list
	}
	p := &dream.Predictor{Least: t.least, Range: t.span}
	for layer := range slices.Chunk(t.learned, 2) {
		p.Layers = append(p.Layers, dream.Layer{Weights: single(layer[0]), Biases: single(layer[1])})
	}
	return p
}
