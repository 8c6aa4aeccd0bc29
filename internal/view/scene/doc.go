// Package scene draws a plant at work: its machinery where it stands, each
// sensor and actuator labelled with its tag, and its faults and incidents.
//
// A picture depends on the plant and the [Moment] alone, never on the wall
// clock or on earlier pictures, and drawing changes nothing in the plant.
// Whatever a colour says, a shape or a word says too.
package scene
