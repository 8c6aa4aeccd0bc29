package opcua

import (
	"context"
	"fmt"
	"strings"
	"unicode"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// maxWalk is the most nodes that a browse visits.
const maxWalk = 2 * tag.MaxTags

// leaf is a variable that a walk has found.
type leaf struct {
	id         *ua.NodeID
	name, path string // the path joins the names from Objects down with dots
}

// walk lists the variables under Objects, but for the server's own and for
// properties.
func (c *Client) walk(ctx context.Context) (leaves []leaf, err error) {
	seen := map[key]bool{}
	for queue := []leaf{{id: ua.NewNumericNodeID(0, id.ObjectsFolder)}}; len(queue) > 0; queue = queue[1:] {
		children, err := c.children(ctx, queue[0].id)
		if err != nil {
			return nil, err
		}
		for _, child := range children {
			l := leaf{id: child.NodeID.NodeID, name: tagName(child.BrowseName.Name)}
			if l.id.Namespace() == 0 || child.NodeID.HasNamespaceURI() || child.NodeID.HasServerIndex() ||
				seen[keyOf(l.id)] || keyOf(child.ReferenceTypeID) == (key{number: id.HasProperty}) {
				continue
			}
			if seen[keyOf(l.id)] = true; len(seen) > maxWalk {
				return nil, fmt.Errorf("the server has more than the limit of %d nodes; name each tag's node in a tag file", maxWalk)
			}
			l.path = strings.TrimPrefix(queue[0].path+"."+l.name, ".")
			if child.NodeClass == ua.NodeClassVariable {
				leaves = append(leaves, l)
			}
			queue = append(queue, l) // a structure's members lie under it
		}
	}
	return leaves, nil
}

// tagName makes a browse name fit to be a tag's.
func tagName(name string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name))
}

// children returns the objects and variables directly under a node.
func (c *Client) children(ctx context.Context, parent *ua.NodeID) (children []*ua.ReferenceDescription, err error) {
	results, err := call(ctx, c, &ua.BrowseRequest{NodesToBrowse: []*ua.BrowseDescription{{
		NodeID:          parent,
		ReferenceTypeID: ua.NewNumericNodeID(0, id.HierarchicalReferences),
		IncludeSubtypes: true,
		NodeClassMask:   uint32(ua.NodeClassObject | ua.NodeClassVariable),
		ResultMask:      uint32(ua.BrowseResultMaskAll),
	}}}, 1, func(r *ua.BrowseResponse) []*ua.BrowseResult { return r.Results })
	for pages := 0; err == nil; pages++ {
		children = append(children, results[0].References...)
		if len(results[0].ContinuationPoint) == 0 {
			return children, nil
		}
		if max(pages, len(children)) > maxWalk {
			return nil, fmt.Errorf("%s has more than the limit of %d nodes under it", parent, maxWalk)
		}
		next := &ua.BrowseNextRequest{ContinuationPoints: [][]byte{results[0].ContinuationPoint}}
		results, err = call(ctx, c, next, 1, func(r *ua.BrowseNextResponse) []*ua.BrowseResult { return r.Results })
	}
	return nil, err
}

// Browse lists the server's Booleans and numbers. A variable is an input or an
// output by the IEC address in its description, or by a folder of that name.
// Failing both it is guessed to be an output if it can be written, and guessed
// counts those. Reals are among the others.
func (c *Client) Browse(ctx context.Context) (file *tagfile.File, guessed int, err error) {
	leaves, err := c.walk(ctx)
	if err != nil {
		return nil, 0, err
	}
	ids, uses := make([]*ua.NodeID, len(leaves)), map[string]int{}
	for i, l := range leaves {
		ids[i] = l.id
	}
	variables, err := c.inspect(ctx, ids)
	if err != nil {
		return nil, 0, err
	}
	descriptions, err := c.attributes(ctx, ua.AttributeIDDescription, ids)
	if err != nil {
		return nil, 0, err
	}
	for i, l := range leaves {
		if !isReal(variables[i].kind) {
			uses[l.name]++
		}
	}

	file = &tagfile.File{}
	names, addresses := map[string]bool{"": true}, map[tag.Address]bool{}
	for i, l := range leaves {
		v := variables[i]
		if !isSignal(v.kind) {
			continue
		}
		e := tagfile.Entry{Name: l.name, Node: c.formatNode(l.id), Type: integerTypes[v.kind].name}
		if uses[l.name] > 1 || names[l.name] {
			e.Name = l.path
		}
		if names[e.Name] || len(e.Name) > tag.MaxNameLength {
			e.Name = fmt.Sprintf("%.50s_%d", l.name, i)
		}
		if a := describedAddress(descriptions[i]); a.Size == e.Size() && !addresses[a] && !isReal(v.kind) {
			e.Address, addresses[a] = a, true
		}
		names[e.Name] = true
		guessed += place(file, e, v, l.path)
	}
	return file, guessed, nil
}

func describedAddress(description *ua.DataValue) (a tag.Address) {
	if text, ok := description.Value.Value().(*ua.LocalizedText); ok {
		a, _ = tag.ParseAddress(text.Text)
	}
	if a.Area == tag.Memory {
		return tag.Address{}
	}
	return a
}

// place adds an entry to its list, and returns 1 if that was a guess.
func place(file *tagfile.File, e tagfile.Entry, v variable, path string) (guessed int) {
	under := func(folder string) bool { return strings.Contains("."+strings.ToLower(path), "."+folder+".") }
	area := e.Address.Area
	switch {
	case isReal(v.kind):
		e.Type, e.Scale = tagfile.Real, 100
		file.Others = append(file.Others, e)
		return 0
	case area != 0:
	case under("inputs"):
		area = tag.Input
	case under("outputs"):
		area = tag.Output
	case v.writable:
		area, guessed = tag.Output, 1
	default:
		area, guessed = tag.Input, 1
	}
	if area == tag.Input {
		file.Inputs = append(file.Inputs, e)
	} else {
		file.Outputs = append(file.Outputs, e)
	}
	return guessed
}
