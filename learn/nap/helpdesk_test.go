package nap_test

import (
	"encoding/csv"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/controller/dream"
	"github.com/understudy-plc/understudy/controller/petri"
	"github.com/understudy-plc/understudy/internal/decay"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/learn/nap"
	"github.com/understudy-plc/understudy/learn/splitminer"
)

var (
	folds  = flag.Int("helpdesk.folds", 1, "how many of the ten folds to run")
	epochs = flag.Int("helpdesk.epochs", 2, "epochs of training in each fold")
)

// ticket is a case of the Helpdesk log.
type ticket struct {
	activities []string
	times      []time.Duration
}

func readHelpdesk(t *testing.T) (tickets []ticket, activities []string) {
	t.Helper()
	file, err := os.Open(testenv.Shared(t, "public/xes/helpdesk.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range rows[1:] {
		at, err := time.Parse(time.DateTime, row[2])
		if err != nil {
			t.Fatal(err)
		}
		if row[0] != rows[i][0] {
			tickets = append(tickets, ticket{})
		}
		last := &tickets[len(tickets)-1]
		last.activities, last.times = append(last.activities, row[1]), append(last.times, time.Duration(at.UnixNano()))
		if !slices.Contains(activities, row[1]) {
			activities = append(activities, row[1])
		}
	}
	return tickets, activities
}

func (k ticket) events(net *petri.Net) (events []decay.Event) {
	for i, name := range k.activities {
		t := slices.IndexFunc(net.Transitions, func(t petri.Transition) bool { return t.Name == name })
		events = append(events, decay.Event{Transition: t, Time: k.times[i]})
	}
	return events
}

// bestNet tries both thresholds from 0 to 1 in steps of 0.1, and keeps the net
// that the most of the training tickets fit. Of equals it takes the last, which
// has the most structure.
func bestNet(t *testing.T, tickets []ticket) (best *petri.Net) {
	t.Helper()
	var traces [][]string
	variants, weights := map[string]ticket{}, map[string]int{}
	for _, k := range tickets {
		key := strings.Join(k.activities, " ")
		traces, variants[key] = append(traces, k.activities), k
		weights[key]++
	}
	most := 0
	for i := range 11 * 11 {
		net, err := splitminer.Mine(t.Context(), traces, splitminer.Options{Epsilon: float64(i/11) / 10, Eta: float64(i%11) / 10})
		if err != nil {
			t.Fatal(err)
		}
		replayer, fitting := decay.NewReplayer(net), 0
		for key, k := range variants {
			if replayer.Fits(k.events(net)) {
				fitting += weights[key]
			}
		}
		if fitting >= most {
			best, most = net, fitting
		}
	}
	return best
}

// TestHelpdesk follows the evaluation of Theis and Darabi, who report an accuracy
// of 0.829. Nothing is chosen by the test fold, and the last epoch counts.
func TestHelpdesk(t *testing.T) {
	tickets, activities := readHelpdesk(t)
	if len(tickets) != 3804 {
		t.Fatalf("%d tickets, want 3804", len(tickets))
	}
	var network, baseline float64
	for fold := range *folds {
		from, to := fold*len(tickets)/10, (fold+1)*len(tickets)/10
		training, test := slices.Concat(tickets[:from], tickets[to:]), tickets[from:to]
		net := bestNet(t, training)
		var traces [][]decay.Event
		for _, k := range training {
			traces = append(traces, k.events(net))
		}
		replayer, slopes := decay.NewReplayer(net), decay.Slopes(net, traces)
		samplesOf := func(tickets []ticket) (samples []nap.Sample) {
			for _, k := range tickets {
				state := replayer.Start()
				for i, e := range k.events(net) {
					samples = append(samples, nap.Sample{Vector: state.Vector(slopes), Next: slices.Index(activities, k.activities[i])})
					replayer.Fire(&state, e)
				}
			}
			return samples
		}
		p := train(t, samplesOf(training), len(activities), *epochs, 1)
		var score dream.Score
		for _, s := range samplesOf(test) {
			odds := p.Predict(s.Vector)
			score.Add(odds[s.Next] == slices.Max(odds))
		}
		network += float64(score.Right) / float64(score.Of) / float64(*folds)
		baseline += commonestSuccessor(training, test, activities) / float64(*folds)
	}
	t.Logf("accuracy %.3f over %d folds; the commonest successor scores %.3f; published: 0.829 over ten", network, *folds, baseline)
	if network < baseline-0.01 {
		t.Error("the network does worse than the commonest successor")
	}
}

// commonestSuccessor is the accuracy of a guess from the previous activity alone.
func commonestSuccessor(training, test []ticket, activities []string) float64 {
	counts := map[string][]int{}
	each := func(tickets []ticket, visit func(successors []int, next int)) {
		for _, k := range tickets {
			previous := ""
			for _, name := range k.activities {
				if counts[previous] == nil {
					counts[previous] = make([]int, len(activities))
				}
				visit(counts[previous], slices.Index(activities, name))
				previous = name
			}
		}
	}
	var score dream.Score
	each(training, func(successors []int, next int) { successors[next]++ })
	each(test, func(successors []int, next int) { score.Add(slices.Index(successors, slices.Max(successors)) == next) })
	return float64(score.Right) / float64(score.Of)
}
