package panel

import (
	"cmp"
	"slices"

	"github.com/understudy-plc/understudy/internal/view/canvas"
)

// graph is laid out in layers from top to bottom, after Sugiyama: edges point
// down unless they close a cycle, an edge gets a waypoint in each layer that it
// passes, and each layer is sorted by where its neighbours are.
type graph struct {
	boxes []canvas.Rect // of the nodes, and after them the waypoints
	paths [][]int       // of each edge, from its node through any waypoints to its node
	size  canvas.Point
}

const (
	layerGap = 18
	nodeGap  = 14
	sweeps   = 8
)

// layOut places nodes of the given sizes.
func layOut(sizes []canvas.Point, edges [][2]int, roots []int) graph {
	var g graph
	layerOf := rank(len(sizes), edges, roots)
	for _, s := range sizes {
		g.boxes = append(g.boxes, canvas.R(0, 0, s.X, s.Y))
	}
	for _, e := range edges {
		path, step := []int{e[0]}, cmp.Compare(layerOf[e[1]], layerOf[e[0]])
		for layer := layerOf[e[0]] + step; layer != layerOf[e[1]]; layer += step {
			path, g.boxes, layerOf = append(path, len(g.boxes)), append(g.boxes, canvas.Rect{}), append(layerOf, layer)
		}
		g.paths = append(g.paths, append(path, e[1]))
	}
	neighbours := make([][]int, len(g.boxes))
	for _, path := range g.paths {
		for i, n := range path[1:] {
			neighbours[n], neighbours[path[i]] = append(neighbours[n], path[i]), append(neighbours[path[i]], n)
		}
	}
	var layers [][]int
	for n, layer := range layerOf {
		for len(layers) <= layer {
			layers = append(layers, nil)
		}
		layers[layer] = append(layers[layer], n)
	}
	for sweep := range sweeps + 1 {
		for i := range layers {
			layer := pick(sweep%2 == 0, i, len(layers)-1-i)
			g.arrange(layers[layer], neighbours, func(n int) bool { return sweep > 2 || layerOf[n]-layer == pick(sweep%2 == 0, -1, 1) })
		}
	}
	g.stack(layers)
	return g
}

// rank gives each node the length of the longest path to it, leaving out the
// edges that a search from the roots finds to close a cycle.
func rank(nodes int, edges [][2]int, roots []int) []int {
	next := make([][]int, nodes)
	for _, e := range edges {
		next[e[0]] = append(next[e[0]], e[1])
	}
	finished := slices.Repeat([]int{-1}, nodes) // each node's place in order
	seen := make([]bool, nodes)
	var order []int
	var visit func(n int)
	visit = func(n int) {
		if seen[n] {
			return
		}
		seen[n] = true
		for _, to := range next[n] {
			visit(to)
		}
		finished[n], order = len(order), append(order, n)
	}
	for _, n := range roots {
		visit(n)
	}
	for n := range nodes {
		visit(n)
	}
	layerOf := make([]int, nodes)
	for _, n := range slices.Backward(order) {
		for _, to := range next[n] {
			if finished[to] < finished[n] {
				layerOf[to] = max(layerOf[to], layerOf[n]+1)
			}
		}
	}
	return layerOf
}

// arrange puts each node of a layer as near as it can be to the mean of those
// of its neighbours that count. Nodes that would overlap move as one block.
func (g *graph) arrange(layer []int, neighbours [][]int, counts func(int) bool) {
	wish := map[int]float64{}
	for _, n := range layer {
		sum, count := g.boxes[n].Centre().X*1e-3, 1e-3
		for _, other := range neighbours[n] {
			if counts(other) {
				sum, count = sum+g.boxes[other].Centre().X, count+1
			}
		}
		wish[n] = sum / count
	}
	slices.SortStableFunc(layer, func(a, b int) int { return cmp.Compare(wish[a], wish[b]) })
	type block struct{ left, width, nodes float64 }
	var blocks []block
	for _, n := range layer {
		b := block{wish[n] - g.boxes[n].W/2, g.boxes[n].W + nodeGap, 1}
		for len(blocks) > 0 && blocks[len(blocks)-1].left+blocks[len(blocks)-1].width > b.left {
			a := blocks[len(blocks)-1]
			blocks = blocks[:len(blocks)-1]
			b = block{(a.left*a.nodes + (b.left-a.width)*b.nodes) / (a.nodes + b.nodes), a.width + b.width, a.nodes + b.nodes}
		}
		blocks = append(blocks, b)
	}
	for _, b := range blocks {
		for _, n := range layer[:int(b.nodes)] {
			g.boxes[n].X, b.left = b.left, b.left+g.boxes[n].W+nodeGap
		}
		layer = layer[int(b.nodes):]
	}
}

// stack gives the layers their heights, and moves the graph to the origin.
func (g *graph) stack(layers [][]int) {
	left := 0.0
	for i, b := range g.boxes {
		left = pick(i == 0, b.X, min(left, b.X))
	}
	for _, layer := range layers {
		height := 0.0
		for _, n := range layer {
			height = max(height, g.boxes[n].H)
		}
		for _, n := range layer {
			b := &g.boxes[n]
			b.X, b.Y = b.X-left, g.size.Y+(layerGap+height-b.H)/2
			g.size.X = max(g.size.X, b.Right())
		}
		g.size.Y += height + layerGap
	}
}
