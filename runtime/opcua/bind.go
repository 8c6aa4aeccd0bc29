package opcua

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// Bind finds the nodes of a file's inputs and outputs, and checks their types
// and that those of the side to drive can be written. An entry that names no
// node gets the one that was found by its name.
func (c *Client) Bind(ctx context.Context, file *tagfile.File, drive tag.Area) error {
	var entries []*tagfile.Entry
	for _, side := range [][]tagfile.Entry{file.Inputs, file.Outputs} {
		for i := range side {
			entries = append(entries, &side[i])
		}
	}
	if err := c.findByID(ctx, entries); err != nil {
		return err
	}
	if err := c.findByBrowsing(ctx, file, entries); err != nil {
		return err
	}
	ids := make([]*ua.NodeID, len(entries))
	for i, e := range entries {
		var err error
		if ids[i], err = c.parseNode(e.Node); err != nil {
			return file.Errorf(*e, "%w", err)
		}
	}
	variables, err := c.inspect(ctx, ids)
	if err != nil {
		return err
	}
	c.entries, c.nodes, c.writes, c.types = slices.Concat(file.Inputs, file.Outputs), readIDs(ua.AttributeIDValue, ids), nil, nil
	for i, v := range variables {
		driven := drive == tag.Input && i < len(file.Inputs) || drive == tag.Output && i >= len(file.Inputs)
		if err := v.suits(c.entries[i], driven); err != nil {
			return file.Errorf(c.entries[i], "the node %s %w", c.entries[i].Node, err)
		}
		c.types = append(c.types, v.kind)
		c.writes = append(c.writes, &ua.WriteValue{NodeID: ids[i], AttributeID: ua.AttributeIDValue, Value: &ua.DataValue{EncodingMask: ua.DataValueValue}})
	}
	c.channel.SetTimeout(c.timeout)
	return nil
}

// parseNode reads a node id, whose namespace is an index or a URI.
func (c *Client) parseNode(text string) (*ua.NodeID, error) {
	if rest, ok := strings.CutPrefix(text, "nsu="); ok {
		uri, identifier, _ := strings.Cut(rest, ";")
		index := slices.Index(c.namespaces, uri)
		if index < 0 {
			return nil, fmt.Errorf("the server has no namespace %q; %s", uri, suggest.Remedy(uri, c.namespaces))
		}
		text = fmt.Sprintf("ns=%d;%s", index, identifier)
	}
	nodeID, err := ua.ParseNodeID(text)
	if err == nil {
		_, err = nodeID.Encode()
	}
	if err != nil || !strings.Contains(text, "=") {
		return nil, fmt.Errorf("%.80q is not a node id such as ns=3;s=Start or nsu=urn:plc;i=12", text)
	}
	return nodeID, nil
}

// formatNode names the namespace by its URI, which outlasts a restart.
func (c *Client) formatNode(n *ua.NodeID) string {
	index := int(n.Namespace())
	if index == 0 || index >= len(c.namespaces) || strings.Contains(c.namespaces[index], ";") {
		return n.String()
	}
	_, identifier, _ := strings.Cut(n.String(), ";")
	return "nsu=" + c.namespaces[index] + ";" + identifier
}

func unplaced(entries []*tagfile.Entry) []*tagfile.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e *tagfile.Entry) bool { return e.Node != "" })
}

// findByID places each entry whose name is a string node id in exactly one
// namespace. That spares a walk through a large server.
func (c *Client) findByID(ctx context.Context, entries []*tagfile.Entry) error {
	entries = unplaced(entries)
	found := make([][]*ua.NodeID, len(entries))
	for namespace := 1; namespace < len(c.namespaces); namespace++ {
		ids := make([]*ua.NodeID, len(entries))
		for i, e := range entries {
			ids[i] = ua.NewStringNodeID(uint16(namespace), e.Name)
		}
		classes, err := c.attributes(ctx, ua.AttributeIDNodeClass, ids)
		if err != nil {
			return err
		}
		for i, class := range classes {
			if n, _ := fromVariant(class.Value, 0); isGood(class.Status) && ua.NodeClass(n) == ua.NodeClassVariable {
				found[i] = append(found[i], ids[i])
			}
		}
	}
	for i, e := range entries {
		if len(found[i]) == 1 {
			e.Node = c.formatNode(found[i][0])
		}
	}
	return nil
}

// findByBrowsing places each entry that is left at the one variable with its
// name or path, in any letter case.
func (c *Client) findByBrowsing(ctx context.Context, file *tagfile.File, entries []*tagfile.Entry) error {
	if entries = unplaced(entries); len(entries) == 0 {
		return nil
	}
	leaves, err := c.walk(ctx)
	if err != nil {
		return err
	}
	named := map[string][]string{}
	var names []string
	for _, l := range leaves {
		names = append(names, l.name)
		for _, name := range slices.Compact([]string{l.name, l.path}) {
			name = strings.ToLower(name)
			named[name] = append(named[name], c.formatNode(l.id))
		}
	}
	for _, e := range entries {
		switch nodes := named[strings.ToLower(e.Name)]; len(nodes) {
		case 0:
			return file.Errorf(*e, "the server has no variable of that name; %s", suggest.Remedy(e.Name, names))
		case 1:
			e.Node = nodes[0]
		default:
			return file.Errorf(*e, "the name fits %s; give its node in a tag file", suggest.List(nodes))
		}
	}
	return nil
}

// variable is what a client needs to know of a node.
type variable struct {
	status   ua.StatusCode // of reading its data type
	kind     ua.TypeID     // of its value; null for an array
	writable bool
}

func (c *Client) inspect(ctx context.Context, ids []*ua.NodeID) ([]variable, error) {
	const values, types, access = 0, 1, 2
	var columns [3][]*ua.DataValue
	for i, attribute := range [...]ua.AttributeID{values: ua.AttributeIDValue, types: ua.AttributeIDDataType, access: ua.AttributeIDUserAccessLevel} {
		var err error
		if columns[i], err = c.attributes(ctx, attribute, ids); err != nil {
			return nil, err
		}
	}
	variables := make([]variable, len(ids))
	for i := range variables {
		v := &variables[i]
		if v.kind = ua.TypeID(columns[values][i].Value.EncodingMask()); v.kind == ua.TypeIDNull {
			// It has no value just now, so go by the type that it declares.
			v.status = columns[types][i].Status
			if declared, ok := columns[types][i].Value.Value().(*ua.NodeID); ok && declared.Namespace() == 0 && declared.IntID() <= uint32(ua.TypeIDDouble) {
				v.kind = ua.TypeID(declared.IntID())
			}
		}
		level, stated := columns[access][i].Value.Value().(byte)
		v.writable = !stated || level&byte(ua.AccessLevelTypeCurrentWrite) != 0
	}
	return variables, nil
}

// suits says why an entry cannot be bound to the variable, if it cannot.
func (v variable) suits(e tagfile.Entry, driven bool) error {
	isBool := v.kind == ua.TypeIDBoolean
	switch {
	case !isGood(v.status):
		return fmt.Errorf("is no variable of the server: %s", statusName(v.status))
	case !isSignal(v.kind):
		return errors.New("holds neither a Boolean nor a number")
	case isReal(v.kind) && e.Type != tagfile.Real:
		return errors.New("holds a real; give the tag \"type: real\" and a scale in a tag file")
	case !isReal(v.kind) && e.Type == tagfile.Real:
		return errors.New("holds no real")
	case isBool && (e.Size() != tag.Bit || e.Packed):
		return errors.New("holds a Boolean, not a number")
	case !isBool && e.Size() == tag.Bit && !e.Packed:
		return errors.New("holds an integer; give the tag a type, or say which bit it is")
	case e.Packed && e.Bit >= integerTypes[v.kind].bits:
		return fmt.Errorf("has no bit %d", e.Bit)
	case driven && !v.writable:
		return errors.New("is read-only")
	}
	return nil
}

var integerTypes = map[ua.TypeID]struct {
	bits int
	name tagfile.Type
}{
	ua.TypeIDSByte: {8, tagfile.SInt}, ua.TypeIDByte: {8, tagfile.UInt},
	ua.TypeIDInt16: {16, tagfile.Int}, ua.TypeIDUint16: {16, tagfile.UInt},
	ua.TypeIDInt32: {32, tagfile.DInt}, ua.TypeIDUint32: {32, tagfile.UDInt},
	ua.TypeIDInt64: {64, tagfile.LInt}, ua.TypeIDUint64: {64, tagfile.LInt},
}
