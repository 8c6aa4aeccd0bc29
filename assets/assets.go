package assets

import "embed"

// FS holds every file of this folder, by its plain name.
//
//go:embed *.*[^o]
var FS embed.FS
