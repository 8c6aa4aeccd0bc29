// Package startup holds what the viewer must be able to say before Ebitengine
// is initialised, since that panics if there is no display.
//
// Of the packages whose imports are ready, Go initialises the first by import
// path. This one waits for os alone, and Ebitengine also waits for packages such
// as image/png, which come after os and sort after this. So import nothing else
// here. The test without a display holds that order.
package startup
