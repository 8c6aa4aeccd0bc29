package plant

import (
	"math"
	"time"
)

// DriveSpec describes a motor and what it moves.
type DriveSpec struct {
	Name string

	// Forward and Reverse run the motor. Either may be nil. Both at once are
	// a short circuit, which is an incident.
	Forward, Reverse *Output

	// Speed is in units of position a second. Spread is the share by which
	// this one drive may differ from it, drawn once from the seed.
	Speed, Spread float64

	// Length is the travel from 0 to the far stop, or 0 for no stops. On a
	// Rotary drive it is one turn, after which the position starts again.
	Length float64
	Rotary bool

	Start float64 // its first position
}

// Drive is a motor that turns a table, winds a hoist or runs a belt.
type Drive struct {
	spec            DriveSpec
	speed           float64
	position, moved float64
	short           *Hazard
}

// AddDrive adds a drive.
func (p *Plant) AddDrive(spec DriveSpec) *Drive {
	d := &Drive{spec: spec, position: spec.Start, speed: spec.Speed * Vary(p.Rand(spec.Name), spec.Spread)}
	if spec.Forward != nil && spec.Reverse != nil {
		d.short = p.AddHazard("short", spec.Name, "the motor was run both ways at once")
	}
	p.Add(d)
	return d
}

// Step implements [Device].
func (d *Drive) Step(dt time.Duration) {
	s := &d.spec
	d.moved = (s.Forward.Effort() - s.Reverse.Effort()) * d.speed * dt.Seconds()
	if d.short != nil {
		if d.short.Set(s.Forward.On() && s.Reverse.On()); d.short.Present() {
			d.moved = 0
		}
	}
	next := d.position + d.moved
	switch {
	case s.Length == 0:
	case s.Rotary:
		next -= s.Length * math.Floor(next/s.Length)
	default:
		next = min(max(next, 0), s.Length)
		d.moved = next - d.position
	}
	d.position = next
}

// Spec returns what the drive was made from.
func (d *Drive) Spec() DriveSpec { return d.spec }

// Name returns the drive's name.
func (d *Drive) Name() string { return d.spec.Name }

// Length returns its travel or its turn, or 0 if it has neither.
func (d *Drive) Length() float64 { return d.spec.Length }

// Rotary reports whether its position starts again after each turn.
func (d *Drive) Rotary() bool { return d.spec.Rotary }

// Position returns where it is.
func (d *Drive) Position() float64 { return d.position }

// Moved returns how far the last step took it; backwards is negative.
func (d *Drive) Moved() float64 { return d.moved }
