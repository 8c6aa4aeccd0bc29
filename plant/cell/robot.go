package cell

import (
	"math/rand/v2"
	"time"

	"github.com/understudy-plc/understudy/plant"
)

// Leg is a third of a robot's round.
type Leg int

// The legs, in order. A robot at rest is at the start of the first.
const (
	FirstTask  Leg = iota // robot 1 goes to the loader; robot 2 to the part
	SecondTask            // robot 1 carries the part; robot 2 seals it
	Homeward
	legs
)

// RobotState is where a robot is on its round.
type RobotState struct {
	Leg      Leg
	Progress float64 // along the leg, from 0 to 1
}

// Where along a leg a robot's signals change.
const (
	startsRunning = 0.02 // of the first
	leavesHome    = 0.08
	dropsFirst    = 0.1 // of the last
	dropsSecond   = 0.2
	reachesHome   = 0.94
)

// robot runs a fixed round. Each leg moves while its own output and READY are
// on, and the robot does its tasks blind, whether or not a part is there.
type robot struct {
	RobotState

	ready   *plant.Output
	drives  [legs]*plant.Output
	nominal [legs]time.Duration
	jitter  float64
	rand    *rand.Rand
	pace    float64   // of this leg, against the nominal
	done    func(Leg) // called at the end of each leg
}

func addRobot(p *plant.Plant, name, first, second string, times [legs]time.Duration, jitter float64, done func(Leg)) *robot {
	r := &robot{nominal: times, jitter: jitter, rand: p.Rand(name), done: done}
	r.pace = plant.Vary(r.rand, jitter)
	p.AddSensor(name+"_HOME_POS", r.home)
	p.AddSensor(name+"_RUNNING", func() bool { return r.Leg != FirstTask || r.Progress > startsRunning })
	p.AddSensor(name+"_1ST_WORK_COMP", func() bool { return r.Leg == SecondTask || r.Leg == Homeward && r.Progress < dropsFirst })
	p.AddSensor(name+"_2ND_WORK_COMP", func() bool { return r.Leg == Homeward && r.Progress < dropsSecond })
	r.ready = p.AddActuator(name + "_READY")
	for leg, signal := range []string{first, second, "RET_HOME"} {
		r.drives[leg] = p.AddActuator(name + "_" + signal)
	}
	p.Add(r)
	return r
}

func (r *robot) home() bool {
	return r.Leg == FirstTask && r.Progress < leavesHome || r.Leg == Homeward && r.Progress > reachesHome
}

// Step implements [plant.Device].
func (r *robot) Step(dt time.Duration) {
	r.Progress += r.ready.Effort() * r.drives[r.Leg].Effort() * r.pace * dt.Seconds() / r.nominal[r.Leg].Seconds()
	if r.Progress >= 1 {
		r.done(r.Leg)
		r.RobotState, r.pace = RobotState{Leg: (r.Leg + 1) % legs}, plant.Vary(r.rand, r.jitter)
	}
}
