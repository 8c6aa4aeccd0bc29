package opcua

import (
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/tag"
)

// Namespace is the URI of the namespace that a [Server]'s tags lie in. Its
// index is 1.
const Namespace = "urn:understudy"

const ourIndex = 1

// The numeric ids in our namespace, which no tag's name can collide with.
const (
	inputsFolder = 1 + iota
	outputsFolder
	plantFolder
	nameVariable
)

// key is a node id that can be compared.
type key struct {
	namespace uint16
	number    uint32
	text      string
}

func keyOf(n *ua.NodeID) key {
	switch n.Type() {
	case ua.NodeIDTypeString:
		return key{namespace: n.Namespace(), text: n.StringID()}
	case ua.NodeIDTypeGUID, ua.NodeIDTypeByteString:
		return key{namespace: n.Namespace(), number: 1, text: n.String()}
	default:
		return key{namespace: n.Namespace(), number: n.IntID()}
	}
}

// node is a node of a server's address space. None changes once it is built.
type node struct {
	id          *ua.NodeID
	class       ua.NodeClass
	name        string
	description string
	definition  *node // its object or variable type
	parent      *node
	references  []reference

	// A variable shows a point of the rack, or else what value returns.
	dataType uint32
	array    bool
	point    int
	value    func() *ua.Variant
}

type reference struct {
	kind    uint32
	forward bool
	target  *node
}

func (n *node) browseName() *ua.QualifiedName {
	return &ua.QualifiedName{NamespaceIndex: n.id.Namespace(), Name: n.name}
}

func (n *node) isGauge() bool { return n.value == nil && n.dataType == id.Double }

// space is a server's address space.
type space map[key]*node

func (s space) find(n *ua.NodeID) *node { return s[keyOf(n)] }

func (s space) standard(number uint32) *node { return s[key{number: number}] }

// add hangs a node under a parent, and gives it a type unless that is 0.
func (s space) add(parent *node, kind, definition uint32, n *node) *node {
	s[keyOf(n.id)] = n
	if n.parent = parent; parent != nil {
		parent.references = append(parent.references, reference{kind, true, n})
		n.references = append(n.references, reference{kind, false, parent})
	}
	s.define(n, definition)
	return n
}

func (s space) define(n *node, definition uint32) {
	if definition != 0 {
		n.definition = s.standard(definition)
		n.references = append(n.references, reference{id.HasTypeDefinition, true, n.definition})
	}
}

// newSpace returns a rack's address space, and the string id of each point.
func newSpace(layout rack.Layout, application string, started time.Time) (s space, points []string) {
	s = standardSpace(application, started)
	objects := s.standard(id.ObjectsFolder)
	folder := func(number uint32, name string) *node {
		return s.add(objects, id.Organizes, id.FolderType, &node{id: ua.NewNumericNodeID(ourIndex, number), class: ua.NodeClassObject, name: name})
	}
	variable := func(parent *node, name, description string, dataType uint32) {
		nodeID := ua.NewStringNodeID(ourIndex, name)
		for s.find(nodeID) != nil { // a gauge gives way to a tag of its name
			nodeID = ua.NewStringNodeID(ourIndex, parent.name+"."+nodeID.StringID())
		}
		s.add(parent, id.Organizes, id.BaseDataVariableType, &node{
			id: nodeID, class: ua.NodeClassVariable, name: name, description: description, dataType: dataType, point: len(points),
		})
		points = append(points, nodeID.StringID())
	}

	inputs, outputs, plant := folder(inputsFolder, "Inputs"), folder(outputsFolder, "Outputs"), folder(plantFolder, "Plant")
	for _, t := range layout.Tags.Inputs {
		variable(inputs, t.Name, t.Address.String(), uint32(typeAt(t.Address)))
	}
	for _, t := range layout.Tags.Outputs {
		variable(outputs, t.Name, t.Address.String(), uint32(typeAt(t.Address)))
	}
	for _, g := range layout.Gauges {
		variable(plant, g.Name, g.Unit, id.Double)
	}
	s.add(plant, id.HasProperty, id.PropertyType, &node{
		id: ua.NewNumericNodeID(ourIndex, nameVariable), class: ua.NodeClassVariable, name: "Name",
		dataType: id.String, value: constant(layout.Name),
	})
	return s, points
}

// typeAt returns the type that a tag is served as: BOOL, SINT, INT, DINT or LINT.
func typeAt(a tag.Address) ua.TypeID {
	switch a.Size {
	case tag.Byte:
		return ua.TypeIDSByte
	case tag.Word:
		return ua.TypeIDInt16
	case tag.Double:
		return ua.TypeIDInt32
	case tag.Long:
		return ua.TypeIDInt64
	default:
		return ua.TypeIDBoolean
	}
}
