package netcheck

import "github.com/understudy-plc/understudy/controller/petri"

// Answer is yes, no or unknown. In JSON it is true, false or null.
type Answer uint8

// The answers.
const (
	Unknown Answer = iota
	Yes
	No
)

func answer(yes bool) Answer {
	if yes {
		return Yes
	}
	return No
}

func (a Answer) String() string { return [...]string{"unknown", "yes", "no"}[a] }

// MarshalJSON implements [encoding/json.Marshaler].
func (a Answer) MarshalJSON() ([]byte, error) {
	return []byte([...]string{"null", "true", "false"}[a]), nil
}

// Report is what is known of a net. Places and transitions are given by index.
type Report struct {
	// Complete says that every reachable marking was visited. If not, Markings
	// and Deadlocks count only what the search met before it stopped.
	Complete  bool
	Markings  int
	Deadlocks int // markings that enable nothing, a final marking included

	Bounded      Answer
	Live         Answer // every transition can always fire again
	DeadlockFree Answer // no dead marking but the final one is reachable
	Reversible   Answer // the initial marking can always be reached again

	// Sound is for a net with a final marking: that marking can always be
	// reached, and every transition can fire at some time.
	Sound Answer

	// Bounds holds the most tokens that each place gets, if Complete.
	Bounds []int

	// Dead lists the transitions that can never fire, if DeadKnown.
	Dead      []int
	DeadKnown bool

	PlaceInvariants, TransitionInvariants Invariants

	// Troubles holds one example of each kind that the net has.
	Troubles []Trouble
}

// Kind is a kind of trouble.
type Kind string

// The kinds of trouble.
const (
	Unbounded      Kind = "unbounded"       // Places gain tokens each time Repeat fires
	Deadlock       Kind = "deadlock"        // nothing is enabled
	DeadTransition Kind = "dead_transition" // Transitions can never fire
	NotLive        Kind = "not_live"        // Transitions can never fire again
	CannotFinish   Kind = "cannot_finish"   // the final marking is out of reach
)

// Trouble is a fault of a net, with the shortest way to it.
type Trouble struct {
	Kind Kind

	// Sequence leads from the initial marking to Marking. Both are nil for a
	// fault that was proved without a way to it, as in an unbounded net.
	Sequence []int
	Marking  petri.Marking

	Repeat      []int
	Places      []int
	Transitions []int
}
