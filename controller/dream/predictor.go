package dream

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// Predictor is a trained network of dense layers, with ReLU between them and a
// softmax at the end. Package learn/nap trains one.
type Predictor struct {
	// Feature i enters as (value - Least[i]) / Range[i].
	Least  Floats  `json:"least"`
	Range  Floats  `json:"range"`
	Layers []Layer `json:"layers"`
}

// Layer has a bias for each of its units, and a row of weights for each input.
type Layer struct {
	Weights Floats `json:"weights"`
	Biases  Floats `json:"biases"`
}

// Predict returns the probability of each activity after a state with that vector.
func (p *Predictor) Predict(vector []float64) []float64 {
	values := make([]float32, len(vector))
	for i, v := range vector {
		values[i] = (float32(v) - p.Least[i]) / p.Range[i]
	}
	for depth, layer := range p.Layers {
		sums := slices.Clone(layer.Biases)
		for i, v := range values {
			if v > 0 || v < 0 && depth == 0 {
				for unit, w := range layer.Weights[i*len(sums):][:len(sums)] {
					sums[unit] += float32(v * w) // the conversion forbids fusing, so that all processors agree
				}
			}
		}
		values = sums
	}
	odds, top, total := make([]float64, len(values)), slices.Max(values), 0.0
	for i, v := range values {
		odds[i] = math.Exp(float64(v - top))
		total += odds[i]
	}
	for i := range odds {
		odds[i] /= total
	}
	return odds
}

func (p *Predictor) check(features, classes int) error {
	width, fits := features, len(p.Least) == features && len(p.Range) == features && !slices.Contains(p.Range, 0)
	for _, layer := range p.Layers {
		fits = fits && len(layer.Weights) == width*len(layer.Biases)
		width = len(layer.Biases)
	}
	if !fits || width != classes {
		return errors.New("the predictor's layers do not match the net")
	}
	return nil
}

// Floats is a list that JSON holds as base64 of little-endian IEEE 754 singles,
// which is exact and keeps a model short.
type Floats []float32

// MarshalText implements [encoding.TextMarshaler].
func (f Floats) MarshalText() ([]byte, error) {
	raw, err := binary.Append(nil, binary.LittleEndian, []float32(f))
	return base64.StdEncoding.AppendEncode(nil, raw), err
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (f *Floats) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	if err == nil {
		*f = make(Floats, len(raw)/4)
		_, err = binary.Decode(raw, binary.LittleEndian, []float32(*f))
	}
	if err != nil || len(raw)%4 != 0 || !every(*f, func(v float32) bool { return math.Abs(float64(v)) <= math.MaxFloat32 }) {
		return errors.New("a list of the predictor's numbers is not base64 of finite singles")
	}
	return nil
}
