package scenarios

import (
	"maps"
	"slices"

	"github.com/understudy-plc/understudy/internal/yamldoc"
	"github.com/understudy-plc/understudy/plant"
	"github.com/understudy-plc/understudy/tag"
)

// kinds holds a builder for each kind of plant. It is given the file's "plant"
// mapping, checks its keys and values, and builds a plant from them. After a
// mistake it may return any plant, or nil. What it refuses must not depend on
// the seed.
var kinds = map[string]func(params yamldoc.Value, seed uint64) *plant.Plant{}

// Bounds on the numbers in a plant's parameters.
const (
	tiny      = 1e-6
	huge      = 1e9
	maxSpread = 0.9
)

// buildPlant returns the plant that a file describes, with its kind.
func buildPlant(root yamldoc.Value, seed uint64) (string, *plant.Plant) {
	params, names := root.Need("plant", "{kind: tank}"), slices.Sorted(maps.Keys(kinds))
	i := params.Need("kind", "tank").Choice("kind of plant", names)
	if root.Err() != nil {
		return "", nil
	}
	p := kinds[names[i]](params, seed)
	if root.Err() == nil {
		locate(root.Get("addresses"), p)
	}
	return names[i], p
}

// locate moves tags to the addresses that the file gives them.
func locate(addresses yamldoc.Value, p *plant.Plant) {
	entries := addresses.Entries()
	for _, e := range entries {
		address, err := tag.ParseAddress(e.Value.Text())
		if err == nil {
			err = p.Locate(e.Key.Text(), address)
		}
		if err != nil {
			e.Key.Failf("%w", err)
			return
		}
	}
	all := p.Tags().All()
	for _, e := range entries {
		moved := all[tag.Index(all, e.Key.Text())]
		if i := slices.IndexFunc(all, func(t tag.Tag) bool { return t.Address == moved.Address && t != moved }); i >= 0 {
			e.Key.Failf("%s and %s are both at %v; give %[2]s an address too, or choose another", moved.Name, all[i].Name, moved.Address)
		}
	}
}

// readVariation reads the keys "spread" and "jitter" over their defaults.
func readVariation(v yamldoc.Value, spread, jitter *float64) {
	*spread = v.Get("spread").Number(*spread, 0, maxSpread)
	*jitter = v.Get("jitter").Number(*jitter, 0, maxSpread)
}

// namesOf lists the name of each thing.
func namesOf[T any](things []T, name func(T) string) []string {
	names := make([]string, len(things))
	for i, t := range things {
		names[i] = name(t)
	}
	return names
}
