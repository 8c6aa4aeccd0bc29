package scan

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Wire returns a decider with the tags of a process, from one that has tags of
// its own; [tag.Match] pairs them. The process must have each tag of the
// controller, and the controller must drive each of its Boolean outputs.
func Wire(d Decider, own, process tag.Table) (Decider, error) {
	if own.Equal(process) {
		return d, nil
	}
	w := &wired{inner: d, image: own.NewImage()}
	var err error
	if w.in, err = locate(own.Inputs, process.Inputs, "input", "plant"); err != nil {
		return nil, err
	}
	if w.out, err = locate(own.Outputs, process.Outputs, "output", "plant"); err != nil {
		return nil, err
	}
	for i, t := range process.Outputs {
		if t.IsBool() && !slices.Contains(w.out, i) {
			return nil, fmt.Errorf("the controller's tags do not fit the plant: it does not drive the output %q", t.Name)
		}
	}
	return w, nil
}

// locate returns the position among theirs of each of the controller's tags.
func locate(own, theirs []tag.Tag, side, whose string) ([]int, error) {
	at := make([]int, len(own))
	var missing []tag.Tag
	for i, t := range own {
		switch at[i] = tag.Match(theirs, t); {
		case at[i] < 0:
			missing = append(missing, t)
		case theirs[at[i]].IsBool() != t.IsBool():
			return nil, fmt.Errorf("the controller's tags do not fit the %s: it has %q where the %s has %q, and only one is a Boolean",
				whose, t, whose, theirs[at[i]])
		case side == "input" && width(theirs[at[i]]) > width(t):
			return nil, fmt.Errorf("the controller's tags do not fit the %s: its %q cannot hold the values of %q", whose, t, theirs[at[i]])
		}
	}
	if missing != nil {
		return nil, fmt.Errorf("the controller's tags do not fit the %s, which has no %s named %s; its %ss are: %s",
			whose, side, listed(missing), side, listed(theirs))
	}
	return at, nil
}

// width returns the bits of a tag.
func width(t tag.Tag) int {
	switch t.Address.Size {
	case tag.Bit:
		return 1
	case tag.Byte:
		return 8
	case tag.Word:
		return 16
	case tag.Double:
		return 32
	default:
		return 64
	}
}

func listed(tags []tag.Tag) string {
	const most = 12
	switch names := tag.Names(tags); {
	case len(names) == 0:
		return "none"
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	default:
		return strings.Join(names, ", ")
	}
}

type wired struct {
	inner   Decider
	image   tag.Image
	in, out []int // for each tag of the inner decider, its place outside
}

func (w *wired) Scan(now time.Duration, image tag.Image) error {
	for i, from := range w.in {
		w.image.In[i] = image.In[from]
	}
	if err := w.inner.Scan(now, w.image); err != nil {
		return err
	}
	for i, to := range w.out {
		image.Out[to] = w.image.Out[i]
	}
	return nil
}
