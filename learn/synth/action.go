package synth

// entry sums up the ways in which a state was entered: the outputs that rose
// and fell on the way in, and those that were on and off afterwards.
type entry struct{ rose, fell, on, off word }

// entering returns the entry of one change, for the outputs in mask.
func entering(before, after, mask word) entry {
	return entry{rose: after &^ before & mask, fell: before &^ after & mask, on: after & mask, off: ^after & mask}
}

func (e entry) join(f entry) entry {
	return entry{e.rose | f.rose, e.fell | f.fell, e.on | f.on, e.off | f.off}
}

// possible reports whether one action explains the entry: it sets what rose,
// resets what fell, and keeps the rest.
func (e entry) possible() bool { return e.rose&e.off == 0 && e.fell&e.on == 0 }

// apply returns the outputs after that action.
func (e entry) apply(out word) word { return (out | e.rose) &^ e.fell }
