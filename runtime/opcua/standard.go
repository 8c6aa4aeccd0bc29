package opcua

import (
	"strings"
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"
)

// Limits of the server.
const (
	maxOperations    = 100_000 // in a request
	maxContinuations = 16      // unfinished browses in a session
)

const (
	standardNamespace = "http://opcfoundation.org/UA/"
	productName       = "Understudy"
)

// standardTypes lists the types that our nodes have, each under its supertype
// or folder, so that a client can resolve whatever it finds.
var standardTypes = []struct {
	class    ua.NodeClass
	parent   uint32
	children []uint32
}{
	{ua.NodeClassObjectType, id.ObjectTypesFolder, []uint32{id.BaseObjectType}},
	{ua.NodeClassObjectType, id.BaseObjectType, []uint32{id.FolderType, id.ServerType, id.ServerCapabilitiesType}},
	{ua.NodeClassObjectType, id.FolderType, []uint32{id.OperationLimitsType}},
	{ua.NodeClassVariableType, id.VariableTypesFolder, []uint32{id.BaseVariableType}},
	{ua.NodeClassVariableType, id.BaseVariableType, []uint32{id.BaseDataVariableType, id.PropertyType}},
	{ua.NodeClassVariableType, id.BaseDataVariableType, []uint32{id.ServerStatusType, id.BuildInfoType}},
	{ua.NodeClassDataType, id.DataTypesFolder, []uint32{id.BaseDataType}},
	{ua.NodeClassDataType, id.BaseDataType, []uint32{id.Boolean, id.Number, id.String, id.DateTime, id.Structure, id.Enumeration}},
	{ua.NodeClassDataType, id.Number, []uint32{id.Integer, id.UInteger, id.Double}},
	{ua.NodeClassDataType, id.Integer, []uint32{id.SByte, id.Int16, id.Int32, id.Int64}},
	{ua.NodeClassDataType, id.UInteger, []uint32{id.Byte, id.UInt16, id.UInt32}},
	{ua.NodeClassDataType, id.Structure, []uint32{id.ServerStatusDataType, id.BuildInfo}},
	{ua.NodeClassDataType, id.Enumeration, []uint32{id.ServerState}},
	{ua.NodeClassReferenceType, id.ReferenceTypesFolder, []uint32{id.References}},
	{ua.NodeClassReferenceType, id.References, []uint32{id.HierarchicalReferences, id.NonHierarchicalReferences}},
	{ua.NodeClassReferenceType, id.NonHierarchicalReferences, []uint32{id.HasTypeDefinition, id.HasEncoding, id.HasDescription}},
	{ua.NodeClassReferenceType, id.HierarchicalReferences, []uint32{id.Organizes, id.HasChild}},
	{ua.NodeClassReferenceType, id.HasChild, []uint32{id.Aggregates, id.HasSubtype}},
	{ua.NodeClassReferenceType, id.Aggregates, []uint32{id.HasComponent, id.HasProperty}},
}

// standardNode returns a node of namespace 0 under its standard browse name.
func standardNode(number uint32, class ua.NodeClass) *node {
	symbol := id.Name(number)
	name := strings.TrimSuffix(symbol[strings.LastIndexByte(symbol, '_')+1:], "Folder")
	return &node{id: ua.NewNumericNodeID(0, number), class: class, name: name}
}

// standardSpace returns the part of namespace 0 that clients look at.
func standardSpace(application string, started time.Time) space {
	s := space{}
	folders := []*node{s.add(nil, 0, 0, standardNode(id.RootFolder, ua.NodeClassObject))}
	organize := func(parent uint32, children ...uint32) {
		for _, child := range children {
			folders = append(folders, s.add(s.standard(parent), id.Organizes, 0, standardNode(child, ua.NodeClassObject)))
		}
	}
	organize(id.RootFolder, id.ObjectsFolder, id.TypesFolder, id.ViewsFolder)
	organize(id.TypesFolder, id.ObjectTypesFolder, id.VariableTypesFolder, id.DataTypesFolder, id.ReferenceTypesFolder)
	for _, row := range standardTypes {
		parent, kind := s.standard(row.parent), uint32(id.HasSubtype)
		if parent.class == ua.NodeClassObject {
			kind = id.Organizes
		}
		for _, child := range row.children {
			s.add(parent, kind, 0, standardNode(child, row.class))
		}
	}
	for _, folder := range folders {
		s.define(folder, id.FolderType)
	}
	s.addServerObject(application, started)
	return s
}

func (s space) addServerObject(application string, started time.Time) {
	object := func(parent, kind, number, definition uint32) {
		s.add(s.standard(parent), kind, definition, standardNode(number, ua.NodeClassObject))
	}
	variable := func(parent, number, definition, dataType uint32, value func() *ua.Variant) {
		n, kind := standardNode(number, ua.NodeClassVariable), uint32(id.HasComponent)
		if definition == id.PropertyType {
			kind = id.HasProperty
		}
		n.dataType, n.value, n.array = dataType, value, value().Has(ua.VariantArrayValues)
		s.add(s.standard(parent), kind, definition, n)
	}
	const status, capabilities, limits = id.Server_ServerStatus, id.Server_ServerCapabilities, id.Server_ServerCapabilities_OperationLimits
	build := &ua.BuildInfo{ProductURI: Namespace, ManufacturerName: productName, ProductName: productName}

	object(id.ObjectsFolder, id.Organizes, id.Server, id.ServerType)
	variable(id.Server, id.Server_ServerArray, id.PropertyType, id.String, constant([]string{application}))
	variable(id.Server, id.Server_NamespaceArray, id.PropertyType, id.String, constant([]string{standardNamespace, Namespace}))
	variable(id.Server, id.Server_ServiceLevel, id.PropertyType, id.Byte, constant(byte(255)))
	variable(id.Server, status, id.ServerStatusType, id.ServerStatusDataType, func() *ua.Variant {
		return ua.MustVariant(ua.NewExtensionObject(&ua.ServerStatusDataType{
			StartTime: started, CurrentTime: time.Now(), BuildInfo: build, ShutdownReason: &ua.LocalizedText{},
		}))
	})
	variable(status, id.Server_ServerStatus_StartTime, id.BaseDataVariableType, id.DateTime, constant(started))
	variable(status, id.Server_ServerStatus_CurrentTime, id.BaseDataVariableType, id.DateTime, func() *ua.Variant { return ua.MustVariant(time.Now()) })
	variable(status, id.Server_ServerStatus_State, id.BaseDataVariableType, id.ServerState, constant(int32(ua.ServerStateRunning)))
	variable(status, id.Server_ServerStatus_BuildInfo, id.BuildInfoType, id.BuildInfo, constant(ua.NewExtensionObject(build)))

	object(id.Server, id.HasComponent, capabilities, id.ServerCapabilitiesType)
	variable(capabilities, id.Server_ServerCapabilities_MaxBrowseContinuationPoints, id.PropertyType, id.UInt16, constant(uint16(maxContinuations)))
	object(capabilities, id.HasComponent, limits, id.OperationLimitsType)
	for _, limit := range []uint32{
		id.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead,
		id.Server_ServerCapabilities_OperationLimits_MaxNodesPerWrite,
		id.Server_ServerCapabilities_OperationLimits_MaxNodesPerBrowse,
		id.Server_ServerCapabilities_OperationLimits_MaxMonitoredItemsPerCall,
	} {
		variable(limits, limit, id.PropertyType, id.UInt32, constant(uint32(maxOperations)))
	}
}

func constant(value any) func() *ua.Variant {
	v := ua.MustVariant(value)
	return func() *ua.Variant { return v }
}
