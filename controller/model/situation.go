package model

// Situation is a state of affairs that a controller can meet.
type Situation struct {
	// When lists what holds in it.
	When []Fact `json:"when"`

	// Instruction tells a person at the machine how to bring it about.
	Instruction string `json:"instruction"`
}

// Fact is the value of a slot of the lowered program as a scan begins.
type Fact struct {
	Slot  string `json:"slot"`
	Value int64  `json:"value"`
}
