package plant

// Button is a push button or a switch on the operator's panel.
type Button struct {
	ButtonSpec
	pressed bool
}

// ButtonSpec describes a button.
type ButtonSpec struct {
	Name string // also its input tag

	// NormallyClosed makes the input 1 at rest and 0 while pressed.
	NormallyClosed bool

	// Latching tells a panel to leave the button as it was put, like a
	// selector switch or an emergency stop.
	Latching bool
}

// AddButton declares a button and its input.
func (p *Plant) AddButton(spec ButtonSpec) *Button {
	b := &Button{ButtonSpec: spec}
	p.buttons = append(p.buttons, b)
	p.AddSensor(spec.Name, func() bool { return b.pressed != b.NormallyClosed })
	return b
}

// Buttons returns the panel's buttons.
func (p *Plant) Buttons() []*Button { return p.buttons }

// Set presses or releases the button.
func (b *Button) Set(pressed bool) { b.pressed = pressed }

// Pressed reports whether the button is down.
func (b *Button) Pressed() bool { return b.pressed }

// Action is work that an operator does by hand, such as refilling a magazine.
type Action struct {
	Name string
	Do   func()
}

// AddAction declares an action.
func (p *Plant) AddAction(name string, do func()) {
	p.actions = append(p.actions, Action{name, do})
}

// Actions returns what an operator can do besides pressing buttons.
func (p *Plant) Actions() []Action { return p.actions }
