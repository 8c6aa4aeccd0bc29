package opcua

import (
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/rack"
)

// each answers a request's operations one by one.
func each[In, Out any](operations []In, do func(In) Out) ([]Out, ua.StatusCode) {
	switch {
	case len(operations) == 0:
		return nil, ua.StatusBadNothingToDo
	case len(operations) > maxOperations:
		return nil, ua.StatusBadTooManyOperations
	}
	results := make([]Out, len(operations))
	for i, op := range operations {
		results[i] = do(op)
	}
	return results, ua.StatusOK
}

func (c *connection) read(request *ua.ReadRequest) (ua.Response, ua.StatusCode) {
	if request.TimestampsToReturn > ua.TimestampsToReturnNeither {
		return nil, ua.StatusBadTimestampsToReturnInvalid
	}
	c.snapshot, _ = c.server.rack.Snapshot(c.snapshot)
	now := time.Now()
	results, status := each(request.NodesToRead, func(what *ua.ReadValueID) *ua.DataValue {
		n := c.server.space.find(what.NodeID)
		if n == nil {
			return badValue(ua.StatusBadNodeIDUnknown)
		}
		return stamp(c.sample(n, what, now), request.TimestampsToReturn, now)
	})
	return &ua.ReadResponse{Results: results}, status
}

// sample reads an attribute, and takes a point's value from the last snapshot.
func (c *connection) sample(n *node, what *ua.ReadValueID, now time.Time) *ua.DataValue {
	isValue := what.AttributeID == ua.AttributeIDValue && n.class == ua.NodeClassVariable
	switch {
	case what.IndexRange != "":
		return badValue(ua.StatusBadIndexRangeNoData)
	case isValue && n.value == nil:
		return n.dataValue(c.snapshot[n.point])
	case isValue:
		return &ua.DataValue{Value: n.value(), SourceTimestamp: now}
	}
	value := c.attribute(n, what.AttributeID)
	if value == nil {
		return badValue(ua.StatusBadAttributeIDInvalid)
	}
	return &ua.DataValue{Value: ua.MustVariant(value)}
}

func (n *node) dataValue(r rack.Reading) *ua.DataValue {
	if n.isGauge() {
		return &ua.DataValue{Value: ua.MustVariant(r.Level), SourceTimestamp: r.Time}
	}
	return &ua.DataValue{Value: toVariant(ua.TypeID(n.dataType), r.Value, 0), SourceTimestamp: r.Time}
}

func badValue(status ua.StatusCode) *ua.DataValue {
	return &ua.DataValue{EncodingMask: ua.DataValueStatusCode, Status: status}
}

// stamp leaves a value with the timestamps that the client asked for.
func stamp(v *ua.DataValue, which ua.TimestampsToReturn, now time.Time) *ua.DataValue {
	if which == ua.TimestampsToReturnServer || which == ua.TimestampsToReturnBoth {
		v.ServerTimestamp = now
	}
	if which == ua.TimestampsToReturnServer || which == ua.TimestampsToReturnNeither {
		v.SourceTimestamp = time.Time{}
	}
	v.UpdateMask()
	return v
}

// attribute returns any attribute but a value, or nil if the node has none.
func (c *connection) attribute(n *node, attribute ua.AttributeID) any {
	switch attribute {
	case ua.AttributeIDNodeID:
		return n.id
	case ua.AttributeIDNodeClass:
		return int32(n.class)
	case ua.AttributeIDBrowseName:
		return n.browseName()
	case ua.AttributeIDDisplayName:
		return ua.NewLocalizedText(n.name)
	case ua.AttributeIDDescription:
		return ua.NewLocalizedText(n.description)
	case ua.AttributeIDWriteMask, ua.AttributeIDUserWriteMask:
		return uint32(0)
	}
	switch {
	case n.class == ua.NodeClassVariable:
		return c.variableAttribute(n, attribute)
	case n.class == ua.NodeClassObject && attribute == ua.AttributeIDEventNotifier:
		return byte(0)
	case n.class != ua.NodeClassObject && attribute == ua.AttributeIDIsAbstract:
		return abstractTypes[n.id.IntID()]
	case n.class == ua.NodeClassReferenceType && attribute == ua.AttributeIDSymmetric:
		return n.id.IntID() == id.References
	}
	return nil
}

var abstractTypes = map[uint32]bool{
	id.BaseVariableType: true, id.BaseDataType: true, id.Number: true, id.Integer: true, id.UInteger: true,
	id.Structure: true, id.Enumeration: true, id.References: true, id.HierarchicalReferences: true,
	id.NonHierarchicalReferences: true, id.HasChild: true, id.Aggregates: true,
}

func (c *connection) variableAttribute(n *node, attribute ua.AttributeID) any {
	const scalar, oneDimension int32 = -1, 1
	switch attribute {
	case ua.AttributeIDDataType:
		return ua.NewNumericNodeID(0, n.dataType)
	case ua.AttributeIDValueRank:
		if n.array {
			return oneDimension
		}
		return scalar
	case ua.AttributeIDArrayDimensions:
		if n.array {
			return []uint32{0}
		}
		return []uint32(nil)
	case ua.AttributeIDAccessLevel, ua.AttributeIDUserAccessLevel:
		if c.writable(n) {
			return byte(ua.AccessLevelTypeCurrentRead | ua.AccessLevelTypeCurrentWrite)
		}
		return byte(ua.AccessLevelTypeCurrentRead)
	case ua.AttributeIDMinimumSamplingInterval:
		return float64(0)
	case ua.AttributeIDHistorizing:
		return false
	}
	return nil
}

func (c *connection) writable(n *node) bool {
	return n.class == ua.NodeClassVariable && n.value == nil && c.server.rack.Writable(n.point)
}

func (c *connection) write(request *ua.WriteRequest) (ua.Response, ua.StatusCode) {
	var accepted []rack.Reading
	results, status := each(request.NodesToWrite, func(w *ua.WriteValue) ua.StatusCode {
		n := c.server.space.find(w.NodeID)
		switch {
		case n == nil:
			return ua.StatusBadNodeIDUnknown
		case w.AttributeID != ua.AttributeIDValue || !c.writable(n):
			return ua.StatusBadNotWritable
		case w.IndexRange != "":
			return ua.StatusBadIndexRangeNoData
		case w.Value.Value.EncodingMask() != byte(n.dataType):
			return ua.StatusBadTypeMismatch
		case w.Value.Status != ua.StatusOK:
			return ua.StatusBadWriteNotSupported
		}
		value, _ := fromVariant(w.Value.Value, 0)
		accepted = append(accepted, rack.Reading{Point: n.point, Value: value})
		return ua.StatusOK
	})
	c.server.rack.Write(accepted)
	return &ua.WriteResponse{Results: results}, status
}
