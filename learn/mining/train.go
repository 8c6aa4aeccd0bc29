package mining

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/learn/nap"
)

const (
	// Training aims at these odds for every choice. It gives up after so many
	// epochs without progress, or when its work is spent, which is counted in
	// weights times samples.
	sureOdds  = 0.99
	patience  = 60
	maxEpochs = 1000
	maxWork   = 6e9

	// Once it is sure, it spends this much more on naming the next input. That
	// changes no decision, and cannot be perfect where inputs come by chance.
	polishWork = 5e8

	// Each trace is also shown this many times with its clock stretched, so that
	// the network counts where it could as well have told the time. A large
	// sample gets fewer copies.
	stretchedCopies = 3
)

// lesson is a state of a trace, with what the net allows there and what came.
type lesson struct {
	nap.Sample
	after    int
	options  dream.Options
	decision int // an output activity, or dream.Wait
}

func (l lesson) isChoice() bool { return l.options.IsChoice() }

func (l lesson) isForced() bool { return len(l.options.Inputs)+len(l.options.Outputs) < 2 }

// lessonsOf replays traces. With random, it stretches each trace as a whole and
// each of its gaps a little.
func lessonsOf(c *dream.Controller, traces []trace, random *rand.Rand) (lessons []lesson) {
	stretch := func(most float64) float64 {
		if random == nil {
			return 1
		}
		return math.Pow(most, 2*random.Float64()-1)
	}
	for _, t := range traces {
		cursor, now, pace := c.Cursor(t.before), time.Duration(0), stretch(1.6)
		for i, e := range t.events {
			cursor = cursor.Fire(e.activity, now)
			next := t.following(i)
			now += time.Duration(float64(next.time-e.time) * pace * stretch(1.25))
			if next.activity < 0 {
				continue
			}
			l := lesson{nap.Sample{Vector: cursor.Vector(), Next: next.activity}, e.activity, cursor.Options(), dream.Wait}
			if next.output {
				l.decision = next.activity
			}
			lessons = append(lessons, l)
		}
	}
	return lessons
}

func choicesAmong(lessons []lesson) []lesson {
	return slices.DeleteFunc(slices.Clone(lessons), func(l lesson) bool { return !l.isChoice() })
}

// grade is how a predictor does on some lessons.
type grade struct {
	next, choices dream.Score
	doubt         float64 // the odds that it gives to wrong decisions, summed
	sure          bool
}

func gradeOf(p *dream.Predictor, lessons []lesson) grade {
	g := grade{sure: true}
	for _, l := range lessons {
		odds := p.Predict(l.Vector)
		g.next.Add(odds[l.Next] == slices.Max(odds))
		if l.isChoice() {
			share := l.options.Share(odds, l.decision)
			g.choices.Add(l.options.Decide(odds) == l.decision)
			g.doubt, g.sure = g.doubt+1-share, g.sure && share >= sureOdds
		}
	}
	return g
}

func (g grade) beats(other grade) bool {
	return g.sure || !other.sure && (g.choices.Right > other.choices.Right || g.choices.Right == other.choices.Right && g.doubt < 0.95*other.doubt)
}

func perfect(s dream.Score) bool { return s.Right == s.Of }

// predictor is a trained network with its grade on its own traces.
type predictor struct {
	*dream.Predictor
	grade
	epochs int
}

// train fits a predictor to the traces. If their choices do turn on time, the
// stretched copies contradict them, and it trains again without.
func (l *learner) train(ctx context.Context, c *dream.Controller, traces []trace) (predictor, error) {
	lessons := lessonsOf(c, traces, nil)
	if len(lessons) == 0 {
		return predictor{}, errors.New("the cycles are too short to train on; try another --reset")
	}
	random := rand.New(rand.NewPCG(l.opts.Seed, 1))
	var stretched []lesson
	for i := 0; i < stretchedCopies && (i == 0 || (len(lessons)+len(stretched))*len(lessons[0].Vector) < maxNumbers); i++ {
		stretched = append(stretched, slices.DeleteFunc(lessonsOf(c, traces, random), lesson.isForced)...)
	}
	best, err := l.fit(ctx, lessons, stretched)
	if err != nil || perfect(best.choices) || !l.mayTrainAgain(ctx) {
		return best, err
	}
	if plain, err := l.fit(ctx, lessons, nil); err == nil && plain.choices.Right > best.choices.Right {
		return plain, nil
	}
	return best, nil
}

// mayTrainAgain reports whether another attempt is worth its time, which it is
// not where the network is too large to have finished the first.
func (l *learner) mayTrainAgain(ctx context.Context) bool {
	return l.opts.Epochs == 0 && ctx.Err() == nil && l.work < maxWork/2
}

// fit returns the best network of its epochs, also when the context ends.
func (l *learner) fit(ctx context.Context, lessons, stretched []lesson) (best predictor, err error) {
	shown := slices.Concat(lessons, stretched)
	samples := make([]nap.Sample, len(shown))
	for i, lesson := range shown {
		samples[i] = lesson.Sample
	}
	trainer, err := nap.NewTrainer(samples, len(l.design.Activities), l.opts.Seed)
	if err != nil {
		return best, err
	}
	epochsFor := func(work float64) int {
		return max(1, min(maxEpochs, int(work/float64(trainer.Weights()*len(samples)))))
	}
	last, fixed := cmp.Or(l.opts.Epochs, epochsFor(maxWork)), l.opts.Epochs > 0
	choices, copies := choicesAmong(lessons), choicesAmong(stretched)
	for epoch := 1; epoch <= last; epoch++ {
		if err := trainer.Epoch(ctx); err != nil {
			if best.Predictor != nil && errors.Is(err, ctx.Err()) {
				err = nil
			}
			return best, err
		}
		l.work += float64(trainer.Weights() * len(samples))
		p := predictor{Predictor: trainer.Predictor(), epochs: epoch}
		p.grade = gradeOf(p.Predictor, choices)
		onCopies := gradeOf(p.Predictor, copies)
		p.doubt, p.sure = p.doubt+onCopies.doubt, p.sure && onCopies.sure
		l.sayf("training: epoch %d, %v choices right", epoch, p.choices)

		if fixed || best.Predictor == nil || p.beats(best.grade) {
			best = p
		}
		if fixed {
			continue
		}
		if epoch-best.epochs >= patience || p.sure && perfect(gradeOf(p.Predictor, shown).next) {
			break
		}
		if p.sure {
			last = min(last, epoch+min(patience, epochsFor(polishWork)))
		}
	}
	return best, nil
}
