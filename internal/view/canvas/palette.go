package canvas

import "image/color"

// A Color is a colour with an opacity.
type Color = color.NRGBA

// The palette is dark on light, which survives a projector in a lit room. Ink,
// Muted and the strong colours have a contrast of at least 4.5 to 1 against
// Paper and Panel, so any of them can be text. Colour only ever repeats what a
// shape or a word says.
var (
	Paper = RGB(0xf3f5f8) // the window's background
	Panel = RGB(0xffffff) // cards, and text on a strong colour
	Rule  = RGB(0xd3d9e1) // borders and grid lines
	Steel = RGB(0x9aa6b5) // machinery, and what is switched off
	Muted = RGB(0x566274) // secondary text
	Ink   = RGB(0x18212e) // text and outlines

	Input  = RGB(0x0b63c4) // sensors; also the accent
	Output = RGB(0xb45309) // actuators, and power flowing
	Good   = RGB(0x0f7a55) // agreement
	Alarm  = RGB(0xc81e3c) // faults, incidents and disagreement
	Forced = RGB(0x7a3fc0) // what the user has overridden
)

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) Color {
	return Color{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// Mix returns the colour that is the fraction t of the way from a to b.
func Mix(a, b Color, t float64) Color {
	t = min(max(t, 0), 1)
	mix := func(x, y uint8) uint8 { return uint8(float64(x)*(1-t) + float64(y)*t + 0.5) }
	return Color{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: mix(a.A, b.A)}
}

// Tint returns a pale version of c, on which Ink is legible.
func Tint(c Color) Color { return Mix(Panel, c, 0.14) }

// Fade returns c with its opacity scaled by a factor from 0 to 1.
func Fade(c Color, opacity float64) Color {
	c.A = uint8(float64(c.A) * min(max(opacity, 0), 1))
	return c
}
