package monitor

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// propose gives a place to each of the open signals. Names decide what they
// can, and the way that the signals change together decides the rest.
func propose(ctx context.Context, signals []*learnedSignal, open []int32, changes []record, taken func(group string) bool) error {
	placeByName(signals, slices.DeleteFunc(slices.Clone(open), func(n int32) bool { return signals[n].place.Device != "" }))

	// A unit is what is known to stay together: a device, or a lone signal.
	var units [][]int32
	unitOf := make(map[string]int)
	for _, n := range open {
		place := signals[n].place
		if place.Group != "" {
			continue
		}
		i, known := unitOf[place.Device]
		if !known || place.Device == "" {
			i, unitOf[place.Device], units = len(units), len(units), append(units, nil)
		}
		units[i] = append(units[i], n)
	}
	if len(units) > maxUnits {
		return fmt.Errorf("the names give no groups for %d devices or signals, and groups are proposed for at most %d; give a pattern or a tag file", len(units), maxUnits)
	}
	history := newHistory(changes, len(signals))
	groups, err := history.groups(ctx, units)
	if err != nil {
		return err
	}
	used := make(map[string]bool)
	for _, n := range open {
		used[signals[n].place.Group] = true
	}
	groupName := numbered("group", func(name string) bool { return used[name] || taken(name) })
	for _, members := range groups {
		group := groupName()
		deviceName := numbered("device", func(name string) bool { _, named := unitOf[name]; return named })
		for _, n := range members {
			signals[n].place.Group = group
		}
		lone := slices.DeleteFunc(members, func(n int32) bool { return signals[n].place.Device != "" })
		for _, members := range history.devices(lone) {
			device := deviceName()
			for _, n := range members {
				signals[n].place.Device = device
			}
		}
	}
	return nil
}

// numbered returns a source of names such as group1 that are not yet taken.
func numbered(stem string, taken func(string) bool) func() string {
	n := 0
	return func() string {
		for {
			n++
			if name := fmt.Sprint(stem, n); !taken(name) {
				return name
			}
		}
	}
}

// placeByName reads devices, and groups if it can, from the first parts of
// names such as Line1.Press.Up or Press_Up. It takes the separator that
// accounts for most names, and none unless it accounts for two thirds.
func placeByName(signals []*learnedSignal, open []int32) {
	var best map[int32]Place
	for _, separator := range []string{".", "/", `\`, ":", "-", "_", " "} {
		if places := splitNames(signals, open, separator); len(places) > len(best) {
			best = places
		}
	}
	if 3*len(best) < 2*len(open) {
		return
	}
	for n, place := range best {
		signals[n].place = place
	}
}

// splitNames cuts names at the deepest separator before which nearly all of
// them still have something in common with another.
func splitNames(signals []*learnedSignal, open []int32, separator string) map[int32]Place {
	var places map[int32]Place
	for depth := 1; ; depth++ {
		owners := make(map[string][]int32)
		for _, n := range open {
			if parts := strings.SplitN(signals[n].symbol, separator, depth+1); len(parts) > depth && !slices.Contains(parts, "") {
				prefix := strings.Join(parts[:depth], separator)
				owners[prefix] = append(owners[prefix], n)
			}
		}
		deeper, shared := make(map[int32]Place), 0
		for prefix, members := range owners {
			if len(members) > 1 {
				shared += len(members)
			}
			for _, n := range members {
				deeper[n] = cutName(signals[n].symbol, prefix, separator)
			}
		}
		if 3*shared < 2*len(open) || depth > 1 && 10*shared < 9*len(places) || onlyRoles(signals, owners) {
			return places
		}
		places = deeper
	}
}

func cutName(symbol, prefix, separator string) Place {
	place := Place{Device: prefix, Signal: symbol[len(prefix)+len(separator):]}
	if i := strings.LastIndex(prefix, separator); i >= 0 {
		place.Group, place.Device = prefix[:i], prefix[i+len(separator):]
	}
	return place
}

// onlyRoles reports whether the prefixes say no more than which signals are
// inputs and which are outputs, as in I_Start and Q_Motor.
func onlyRoles(signals []*learnedSignal, owners map[string][]int32) bool {
	for _, members := range owners {
		role := signals[members[0]].role
		if role == "" || slices.ContainsFunc(members, func(n int32) bool { return signals[n].role != role }) {
			return false
		}
	}
	return true
}
