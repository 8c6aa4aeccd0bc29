package synth

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/tag"
)

// Split says how to divide the outputs among modules. The zero Split leaves it
// to the solver to find two.
type Split struct {
	// Pinned are modules that the user has chosen.
	Pinned []Pin

	// Modules is how many there are in all. The solver divides the outputs that
	// are not pinned among the rest. The default is one more than are pinned,
	// if any output is left.
	Modules int
}

// Pin fixes the outputs of a module.
type Pin struct {
	Name    string // the default is M1, M2 and so on
	Outputs []string
	Inputs  []string // those that it may read; with none, any
}

// part is some outputs, and the number of modules that they are divided among.
type part struct {
	outputs, inputs word
	modules         int
}

// parts returns a part for each pin and one for the rest, and a name for each
// module.
func (s Split) parts(g *graph) (parts []part, names []string, err error) {
	rest := part{outputs: lowest(len(g.tags.Outputs)), inputs: lowest(len(g.tags.Inputs))}
	for _, pin := range s.Pinned {
		outputs, errOut := named("output", pin.Outputs, g.tags.Outputs)
		inputs, errIn := named("input", pin.Inputs, g.tags.Inputs)
		switch {
		case errOut != nil || errIn != nil:
			return nil, nil, errors.Join(errOut, errIn)
		case outputs == 0:
			return nil, nil, errors.New("a pinned module needs an output")
		case outputs&^rest.outputs != 0:
			return nil, nil, fmt.Errorf("two modules cannot both drive %s", suggest.List((outputs &^ rest.outputs).names(g.tags.Outputs)))
		case pin.Name != "" && (slices.Contains(names, pin.Name) || !usable(pin.Name)):
			return nil, nil, fmt.Errorf("%.40q is taken, or cannot name a module", pin.Name)
		case inputs == 0:
			inputs = rest.inputs
		}
		rest.outputs &^= outputs
		parts, names = append(parts, part{outputs, inputs, 1}), append(names, pin.Name)
	}
	least, most := len(parts)+min(rest.outputs.count(), 1), len(parts)+rest.outputs.count()
	modules := s.Modules
	if modules == 0 {
		modules = min(max(least, 2), most)
	}
	if modules < least || modules > most {
		return nil, nil, fmt.Errorf("with %d pinned and %d outputs left, the number of modules must be from %d to %d, not %d",
			len(parts), rest.outputs.count(), least, most, modules)
	}
	if rest.modules = modules - len(parts); rest.modules > 0 {
		parts, names = append(parts, rest), append(names, make([]string, rest.modules)...)
	}
	for i := range names {
		for n := i + 1; names[i] == ""; n++ {
			if name := fmt.Sprintf("M%d", n); !slices.Contains(names, name) {
				names[i] = name
			}
		}
	}
	return parts, names, nil
}

func usable(name string) bool {
	return strings.TrimSpace(name) != "" && len(name) <= tag.MaxNameLength && !strings.ContainsFunc(name, unicode.IsControl)
}

func named(side string, names []string, tags []tag.Tag) (w word, err error) {
	for _, name := range names {
		i := tag.Index(tags, name)
		if i < 0 {
			return 0, fmt.Errorf("the logs have no Boolean %s %q; %s", side, name, suggest.Remedy(name, tag.Names(tags)))
		}
		w |= bit(i)
	}
	return w, nil
}
