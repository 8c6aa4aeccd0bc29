package opcua

import (
	"math"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
)

// maxReferences is the most that one answer lists, for all its nodes together.
const maxReferences = 10_000

// continuation is the rest of a browse.
type continuation struct {
	references []reference
	page       int
}

// follow returns a node's references of a kind in a direction. A null kind
// stands for any.
func (s space) follow(n *node, kind *ua.NodeID, subtypes bool, direction ua.BrowseDirection) (found []reference) {
	wanted := s.find(kind)
	matches := func(t *node) bool {
		for subtypes && t != nil && t != wanted {
			t = t.parent
		}
		return keyOf(kind) == key{} || t != nil && t == wanted
	}
	for _, r := range n.references {
		if (direction == ua.BrowseDirectionBoth || r.forward == (direction == ua.BrowseDirectionForward)) && matches(s.standard(r.kind)) {
			found = append(found, r)
		}
	}
	return found
}

func (s *session) browse(request *ua.BrowseRequest) (ua.Response, ua.StatusCode) {
	space, room := s.server.space, maxReferences
	page := int(min(request.RequestedMaxReferencesPerNode, maxReferences))
	if page == 0 {
		page = math.MaxInt
	}
	results, status := each(request.NodesToBrowse, func(b *ua.BrowseDescription) *ua.BrowseResult {
		n := space.find(b.NodeID)
		switch {
		case n == nil:
			return &ua.BrowseResult{StatusCode: ua.StatusBadNodeIDUnknown}
		case b.BrowseDirection > ua.BrowseDirectionBoth:
			return &ua.BrowseResult{StatusCode: ua.StatusBadBrowseDirectionInvalid}
		}
		rest := continuation{page: page}
		for _, r := range space.follow(n, b.ReferenceTypeID, b.IncludeSubtypes, b.BrowseDirection) {
			if b.NodeClassMask == 0 || b.NodeClassMask&uint32(r.target.class) != 0 {
				rest.references = append(rest.references, r)
			}
		}
		return s.nextPage(rest, &room)
	})
	return &ua.BrowseResponse{Results: results}, status
}

func (s *session) browseNext(request *ua.BrowseNextRequest) (ua.Response, ua.StatusCode) {
	room := maxReferences
	results, status := each(request.ContinuationPoints, func(point []byte) *ua.BrowseResult {
		rest, ok := s.continuations[string(point)]
		delete(s.continuations, string(point))
		switch {
		case !ok:
			return &ua.BrowseResult{StatusCode: ua.StatusBadContinuationPointInvalid}
		case request.ReleaseContinuationPoints:
			return &ua.BrowseResult{}
		}
		return s.nextPage(rest, &room)
	})
	return &ua.BrowseNextResponse{Results: results}, status
}

// nextPage lists as many references as the client and the room allow.
func (s *session) nextPage(rest continuation, room *int) *ua.BrowseResult {
	result := &ua.BrowseResult{References: []*ua.ReferenceDescription{}}
	n := min(len(rest.references), rest.page, *room)
	if n < len(rest.references) {
		if len(s.continuations) == maxContinuations {
			return &ua.BrowseResult{StatusCode: ua.StatusBadNoContinuationPoints}
		}
		result.ContinuationPoint = wire.Nonce()
		s.continuations[string(result.ContinuationPoint)] = continuation{rest.references[n:], rest.page}
	}
	*room -= n
	for _, r := range rest.references[:n] {
		description := &ua.ReferenceDescription{
			ReferenceTypeID: ua.NewNumericNodeID(0, r.kind),
			IsForward:       r.forward,
			NodeID:          &ua.ExpandedNodeID{NodeID: r.target.id},
			BrowseName:      r.target.browseName(),
			DisplayName:     ua.NewLocalizedText(r.target.name),
			NodeClass:       r.target.class,
		}
		if t := r.target.definition; t != nil {
			description.TypeDefinition = &ua.ExpandedNodeID{NodeID: t.id}
		}
		result.References = append(result.References, description)
	}
	return result
}

func (s space) translate(request *ua.TranslateBrowsePathsToNodeIDsRequest) (ua.Response, ua.StatusCode) {
	results, status := each(request.BrowsePaths, func(path *ua.BrowsePath) *ua.BrowsePathResult {
		n := s.find(path.StartingNode)
		switch {
		case n == nil:
			return &ua.BrowsePathResult{StatusCode: ua.StatusBadNodeIDUnknown}
		case len(path.RelativePath.Elements) == 0:
			return &ua.BrowsePathResult{StatusCode: ua.StatusBadNothingToDo}
		}
		for _, element := range path.RelativePath.Elements {
			if n = s.step(n, element); n == nil {
				return &ua.BrowsePathResult{StatusCode: ua.StatusBadNoMatch}
			}
		}
		return &ua.BrowsePathResult{Targets: []*ua.BrowsePathTarget{{TargetID: &ua.ExpandedNodeID{NodeID: n.id}, RemainingPathIndex: math.MaxUint32}}}
	})
	return &ua.TranslateBrowsePathsToNodeIDsResponse{Results: results}, status
}

func (s space) step(from *node, element *ua.RelativePathElement) *node {
	direction := ua.BrowseDirectionForward
	if element.IsInverse {
		direction = ua.BrowseDirectionInverse
	}
	for _, r := range s.follow(from, element.ReferenceTypeID, element.IncludeSubtypes, direction) {
		if *r.target.browseName() == *element.TargetName {
			return r.target
		}
	}
	return nil
}
