package opcua

import (
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/gopcua/opcua/ua"
)

const (
	maxItems = 100_000 // in a session
	maxQueue = 1000

	// minTagQueue is the least that a tag's queue is revised to. Most clients
	// ask for 1, which would lose a pulse within one publishing interval.
	minTagQueue = 100

	// overflowBits mark the value that follows some that were dropped.
	overflowBits = 0x0480
)

// item is a monitored item.
type item struct {
	id, handle uint32
	node       *node
	what       *ua.ReadValueID
	mode       ua.MonitoringMode
	stamps     ua.TimestampsToReturn

	// A tag reports every change. Anything else reports no more often than
	// spacing, and no change within the deadband.
	spacing  time.Duration
	deadband float64
	capacity int

	last    *ua.Variant
	lastAt  time.Time
	queue   []*ua.DataValue
	pending bool
}

// watchesTag reports whether the item follows the rack's journal. Any other
// is sampled once in each publishing interval.
func (it *item) watchesTag() bool {
	return it.what.AttributeID == ua.AttributeIDValue && it.node.value == nil && !it.node.isGauge()
}

func (it *item) configure(p *ua.MonitoringParameters, stamps ua.TimestampsToReturn) ua.StatusCode {
	deadband := 0.0
	switch filter, _ := p.Filter.Value.(*ua.DataChangeFilter); {
	case p.Filter.EncodingMask == ua.ExtensionObjectEmpty:
	case filter == nil || filter.DeadbandType > uint32(ua.DeadbandTypeAbsolute):
		return ua.StatusBadMonitoredItemFilterUnsupported
	case filter.DeadbandType == uint32(ua.DeadbandTypeAbsolute):
		if deadband = filter.DeadbandValue; it.what.AttributeID != ua.AttributeIDValue || !it.node.isGauge() {
			return ua.StatusBadFilterNotAllowed
		}
	}
	it.handle, it.stamps, it.deadband = p.ClientHandle, stamps, deadband
	it.spacing, it.capacity = revise(p.SamplingInterval, 0, time.Hour), int(min(max(p.QueueSize, 1), maxQueue))
	if it.watchesTag() {
		it.spacing, it.capacity = 0, max(it.capacity, minTagQueue)
	}
	return ua.StatusOK
}

// offer queues a sample if it is news.
func (sub *subscription) offer(it *item, v *ua.DataValue, now time.Time) {
	if it.mode == ua.MonitoringModeDisabled || it.last != nil && (now.Sub(it.lastAt) < it.spacing || !it.differs(v.Value)) {
		return
	}
	it.last, it.lastAt = v.Value, now
	it.queue = append(it.queue, stamp(v, it.stamps, now))
	if extra := len(it.queue) - it.capacity; extra > 0 {
		if it.queue = it.queue[extra:]; it.capacity > 1 {
			it.queue[0].Status |= overflowBits
			it.queue[0].UpdateMask()
		}
	}
	sub.markPending(it)
}

func (it *item) differs(v *ua.Variant) bool {
	if it.deadband > 0 {
		return math.Abs(v.Float()-it.last.Float()) > it.deadband
	}
	return !reflect.DeepEqual(v.Value(), it.last.Value())
}

func (sub *subscription) markPending(it *item) {
	if !it.pending && it.mode == ua.MonitoringModeReporting && len(it.queue) > 0 {
		it.pending, sub.pending = true, append(sub.pending, it)
	}
}

// collect queues what has changed since it was last called. It leaves the
// snapshot at the moment that it reached, so that an item which starts from
// the snapshot misses and repeats nothing.
func (sub *subscription) collect() {
	s, now := sub.session, time.Now()
	from := sub.cursor
	s.snapshot, sub.cursor = s.server.rack.Snapshot(s.snapshot)
	changes, complete := s.server.rack.Changes(from, sub.cursor)
	if !complete {
		changes = s.snapshot
	}
	for _, change := range changes {
		for _, it := range sub.watchers[change.Point] {
			v := it.node.dataValue(change)
			if !complete {
				v.Status, it.last = overflowBits, nil
			}
			sub.offer(it, v, now)
		}
	}
	for _, it := range sub.polled {
		sub.offer(it, s.sample(it.node, it.what, now), now)
	}
}

func (s *session) createItems(request *ua.CreateMonitoredItemsRequest) (ua.Response, ua.StatusCode) {
	sub := s.subscriptions[request.SubscriptionID]
	if sub == nil {
		return nil, ua.StatusBadSubscriptionIDInvalid
	}
	sub.collect()
	results, status := each(request.ItemsToCreate, func(r *ua.MonitoredItemCreateRequest) *ua.MonitoredItemCreateResult {
		it := &item{id: s.newID(), node: s.server.space.find(r.ItemToMonitor.NodeID), mode: r.MonitoringMode}
		it.what = &ua.ReadValueID{AttributeID: r.ItemToMonitor.AttributeID, IndexRange: r.ItemToMonitor.IndexRange}
		if status := sub.add(it, r.RequestedParameters, request.TimestampsToReturn); status != ua.StatusOK {
			return &ua.MonitoredItemCreateResult{StatusCode: status}
		}
		return &ua.MonitoredItemCreateResult{MonitoredItemID: it.id, RevisedSamplingInterval: inMilliseconds(it.spacing), RevisedQueueSize: uint32(it.capacity)}
	})
	return &ua.CreateMonitoredItemsResponse{Results: results}, status
}

func (sub *subscription) add(it *item, p *ua.MonitoringParameters, stamps ua.TimestampsToReturn) ua.StatusCode {
	s, now := sub.session, time.Now()
	switch {
	case it.node == nil:
		return ua.StatusBadNodeIDUnknown
	case it.mode > ua.MonitoringModeReporting:
		return ua.StatusBadMonitoringModeInvalid
	case s.items == maxItems:
		return ua.StatusBadTooManyMonitoredItems
	}
	first := s.sample(it.node, it.what, now)
	if first.Status != ua.StatusOK {
		return first.Status
	}
	if status := it.configure(p, stamps); status != ua.StatusOK {
		return status
	}
	s.items++
	sub.items[it.id] = it
	if it.watchesTag() {
		sub.watchers[it.node.point] = append(sub.watchers[it.node.point], it)
	} else {
		sub.polled = append(sub.polled, it)
	}
	sub.offer(it, first, now)
	return ua.StatusOK
}

func (sub *subscription) remove(it *item) {
	same := func(other *item) bool { return other == it }
	sub.session.items--
	delete(sub.items, it.id)
	sub.watchers[it.node.point] = slices.DeleteFunc(sub.watchers[it.node.point], same)
	sub.polled = slices.DeleteFunc(sub.polled, same)
	it.queue = nil
}

func (s *session) modifyItems(request *ua.ModifyMonitoredItemsRequest) (ua.Response, ua.StatusCode) {
	sub := s.subscriptions[request.SubscriptionID]
	if sub == nil {
		return nil, ua.StatusBadSubscriptionIDInvalid
	}
	results, status := each(request.ItemsToModify, func(r *ua.MonitoredItemModifyRequest) *ua.MonitoredItemModifyResult {
		it := sub.items[r.MonitoredItemID]
		if it == nil {
			return &ua.MonitoredItemModifyResult{StatusCode: ua.StatusBadMonitoredItemIDInvalid}
		}
		status := it.configure(r.RequestedParameters, request.TimestampsToReturn)
		return &ua.MonitoredItemModifyResult{StatusCode: status, RevisedSamplingInterval: inMilliseconds(it.spacing), RevisedQueueSize: uint32(it.capacity)}
	})
	return &ua.ModifyMonitoredItemsResponse{Results: results}, status
}

func (s *session) setMonitoringMode(request *ua.SetMonitoringModeRequest) (ua.Response, ua.StatusCode) {
	if request.MonitoringMode > ua.MonitoringModeReporting {
		return nil, ua.StatusBadMonitoringModeInvalid
	}
	now := time.Now()
	results, status := s.eachItem(request.SubscriptionID, request.MonitoredItemIDs, func(sub *subscription, it *item) {
		if it.mode = request.MonitoringMode; it.mode == ua.MonitoringModeDisabled {
			it.last, it.queue = nil, nil
		}
		sub.offer(it, s.sample(it.node, it.what, now), now)
		sub.markPending(it)
	})
	return &ua.SetMonitoringModeResponse{Results: results}, status
}

func (s *session) eachItem(subscriptionID uint32, ids []uint32, do func(*subscription, *item)) ([]ua.StatusCode, ua.StatusCode) {
	sub := s.subscriptions[subscriptionID]
	if sub == nil {
		return nil, ua.StatusBadSubscriptionIDInvalid
	}
	sub.collect()
	return each(ids, func(id uint32) ua.StatusCode {
		it := sub.items[id]
		if it == nil {
			return ua.StatusBadMonitoredItemIDInvalid
		}
		do(sub, it)
		return ua.StatusOK
	})
}
