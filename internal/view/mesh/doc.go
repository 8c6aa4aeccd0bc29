// Package mesh is a canvas that turns shapes and text into textured triangles,
// which a graphics card draws in a call or two.
//
// Each shape gets a fringe one pixel wide that fades out, so its edge is smooth
// without multisampling. Glyphs are painted once for each size, into an atlas.
package mesh
