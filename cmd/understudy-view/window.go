//go:build gui || !linux

package main

import (
	"cmp"
	"context"
	"image"
	"math"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/understudy-plc/understudy/internal/view/canvas"
	"github.com/understudy-plc/understudy/internal/view/mesh"
	"github.com/understudy-plc/understudy/internal/view/screen"
)

// window is an [ebiten.Game] that shows a screen.
type window struct {
	ctx     context.Context
	view    *screen.Screen
	updated time.Time
	input   input

	mesh     *mesh.Mesh
	atlas    *ebiten.Image
	vertices []ebiten.Vertex
}

// show returns when the window is closed.
func show(ctx context.Context, view *screen.Screen, o options) error {
	ebiten.SetWindowTitle("Understudy")
	ebiten.SetWindowSize(o.size.X, o.size.Y)
	ebiten.SetWindowSizeLimits(minSide, minSide, -1, -1)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetFullscreen(o.fullscreen)
	ebiten.SetTPS(ebiten.SyncWithFPS)
	w := &window{ctx: ctx, view: view, mesh: mesh.New()}
	w.atlas = ebiten.NewImageWithOptions(w.mesh.Atlas.Rect, &ebiten.NewImageOptions{Unmanaged: true})
	return ebiten.RunGame(w)
}

// Layout gives each pixel of the monitor one of its own.
func (w *window) Layout(width, height int) (int, int) {
	scale := ebiten.Monitor().DeviceScaleFactor()
	return int(math.Ceil(float64(width) * scale)), int(math.Ceil(float64(height) * scale))
}

func (w *window) Update() error {
	if w.view.Quit || w.ctx.Err() != nil {
		return cmp.Or(w.ctx.Err(), ebiten.Termination)
	}
	w.input.pass(w.view)
	now := time.Now()
	if !w.updated.IsZero() {
		w.view.Update(now.Sub(w.updated))
	}
	w.updated = now
	return nil
}

func (w *window) Draw(target *ebiten.Image) {
	w.mesh.Reset()
	size := target.Bounds().Size()
	w.view.Draw(w.mesh, float64(size.X), float64(size.Y))
	w.upload()

	target.Fill(canvas.Paper)
	for _, batch := range w.mesh.Batches() {
		w.vertices = w.vertices[:0]
		for _, v := range batch.Vertices {
			w.vertices = append(w.vertices, ebiten.Vertex{
				DstX: v.X, DstY: v.Y, SrcX: v.U, SrcY: v.V,
				ColorR: float32(v.Color.R) / 255, ColorG: float32(v.Color.G) / 255, ColorB: float32(v.Color.B) / 255, ColorA: float32(v.Color.A) / 255,
			})
		}
		target.DrawTriangles(w.vertices, batch.Indices, w.atlas, nil)
	}
}

// upload copies the rows of the atlas that have new glyphs.
func (w *window) upload() {
	atlas := w.mesh.Atlas
	if atlas.Dirty.Empty() {
		return
	}
	rows := image.Rect(0, atlas.Dirty.Min.Y, atlas.Rect.Dx(), atlas.Dirty.Max.Y)
	w.atlas.SubImage(rows).(*ebiten.Image).WritePixels(atlas.Pix[rows.Min.Y*atlas.Stride : rows.Max.Y*atlas.Stride])
	atlas.Dirty = image.Rectangle{}
}
