//go:build gui || !linux

package main

import (
	"math"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/screen"
)

// namedKeys are those that type no character. Letters and signs come as
// characters, so they are where the user's layout has them.
var namedKeys = map[ebiten.Key]screen.Key{
	ebiten.KeyEnter: screen.Enter, ebiten.KeyNumpadEnter: screen.Enter,
	ebiten.KeyArrowUp: screen.Up, ebiten.KeyArrowDown: screen.Down,
	ebiten.KeyArrowLeft: screen.Left, ebiten.KeyArrowRight: screen.Right,
	ebiten.KeyPageUp: screen.PageUp, ebiten.KeyPageDown: screen.PageDown,
	ebiten.KeyHome: screen.Home, ebiten.KeyEnd: screen.End,
}

var mouseButtons = map[ebiten.MouseButton]screen.Button{
	ebiten.MouseButtonLeft: screen.Primary, ebiten.MouseButtonRight: screen.Secondary,
}

// input passes the keyboard and the mouse on to a screen.
type input struct {
	wheel float64 // what is left of a row
}

func (in *input) pass(view *screen.Screen) {
	for _, char := range ebiten.AppendInputChars(nil) {
		view.Type(screen.Key(char))
	}
	for _, key := range inpututil.AppendJustPressedKeys(nil) {
		if named, ok := namedKeys[key]; ok {
			view.Type(named)
		}
		if key == ebiten.KeyF11 || key == ebiten.KeyEscape && ebiten.IsFullscreen() {
			ebiten.SetFullscreen(!ebiten.IsFullscreen())
		}
	}
	for n := range screen.PanelKeys {
		switch key := ebiten.KeyDigit1 + ebiten.Key(n); {
		case inpututil.IsKeyJustPressed(key):
			view.Hold(n, true)
		case inpututil.IsKeyJustReleased(key):
			view.Hold(n, false)
		}
	}

	x, y := ebiten.CursorPosition()
	at := canvas.Pt(float64(x), float64(y))
	view.Move(at)
	for button, ours := range mouseButtons {
		switch {
		case inpututil.IsMouseButtonJustPressed(button):
			view.Press(at, ours)
		case inpututil.IsMouseButtonJustReleased(button):
			view.Release()
		}
	}
	_, turned := ebiten.Wheel()
	var rows float64
	if rows, in.wheel = math.Modf(in.wheel - turned); rows != 0 {
		view.Wheel(at, rows)
	}
}
