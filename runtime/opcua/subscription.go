package opcua

import (
	"slices"
	"time"

	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
	"github.com/understudy-plc/understudy/runtime/rack"
)

// Limits on a session's subscriptions.
const (
	maxSubscriptions = 100
	maxWaiting       = 100 // publish requests
	maxUnacked       = 16  // messages kept for Republish
	maxNotifications = 10_000

	minInterval = 5 * time.Millisecond
	maxInterval = time.Minute
)

// subscription follows the rack's journal, and so misses no change however
// short, whatever its publishing interval.
type subscription struct {
	session *session
	id      uint32
	timer   *time.Timer

	enabled   bool
	interval  time.Duration
	keepAlive uint32 // intervals of silence before an empty message
	lifetime  uint32 // intervals without a publish request before the end
	batch     int

	items    map[uint32]*item
	watchers map[int][]*item // by the point that they watch
	polled   []*item         // the others
	pending  []*item         // those with something queued
	cursor   rack.Cursor

	due      bool // a message waits for a publish request
	silent   uint32
	starved  uint32
	sequence uint32 // of the next message
	unacked  []*ua.NotificationMessage
}

// waitingPublish is a publish request that has nothing to carry yet.
type waitingPublish struct {
	call wire.Request
	acks []ua.StatusCode
}

func (s *session) createSubscription(request *ua.CreateSubscriptionRequest) (ua.Response, ua.StatusCode) {
	if len(s.subscriptions) == maxSubscriptions {
		return nil, ua.StatusBadTooManySubscriptions
	}
	sub := &subscription{
		session: s, id: s.newID(), enabled: request.PublishingEnabled, sequence: 1,
		items: map[uint32]*item{}, watchers: map[int][]*item{},
	}
	sub.configure(request.RequestedPublishingInterval, request.RequestedMaxKeepAliveCount, request.RequestedLifetimeCount, request.MaxNotificationsPerPublish)
	sub.silent = sub.keepAlive // the first interval ends with a message
	s.snapshot, sub.cursor = s.server.rack.Snapshot(s.snapshot)
	sub.timer = time.AfterFunc(sub.interval, sub.tick)
	s.subscriptions[sub.id] = sub
	return &ua.CreateSubscriptionResponse{
		SubscriptionID: sub.id, RevisedPublishingInterval: inMilliseconds(sub.interval),
		RevisedLifetimeCount: sub.lifetime, RevisedMaxKeepAliveCount: sub.keepAlive,
	}, ua.StatusOK
}

func (s *session) modifySubscription(request *ua.ModifySubscriptionRequest) (ua.Response, ua.StatusCode) {
	sub := s.subscriptions[request.SubscriptionID]
	if sub == nil {
		return nil, ua.StatusBadSubscriptionIDInvalid
	}
	sub.configure(request.RequestedPublishingInterval, request.RequestedMaxKeepAliveCount, request.RequestedLifetimeCount, request.MaxNotificationsPerPublish)
	sub.timer.Reset(sub.interval)
	return &ua.ModifySubscriptionResponse{
		RevisedPublishingInterval: inMilliseconds(sub.interval),
		RevisedLifetimeCount:      sub.lifetime, RevisedMaxKeepAliveCount: sub.keepAlive,
	}, ua.StatusOK
}

func (sub *subscription) configure(interval float64, keepAlive, lifetime, batch uint32) {
	sub.interval = revise(interval, minInterval, maxInterval)
	sub.keepAlive = min(max(keepAlive, 1), uint32(time.Hour/sub.interval))
	sub.lifetime = max(lifetime, 3*sub.keepAlive, uint32(time.Minute/sub.interval))
	if sub.batch = int(min(batch, maxNotifications)); batch == 0 {
		sub.batch = maxNotifications
	}
}

func (s *session) eachSubscription(ids []uint32, do func(*subscription)) ([]ua.StatusCode, ua.StatusCode) {
	return each(ids, func(id uint32) ua.StatusCode {
		sub := s.subscriptions[id]
		if sub == nil {
			return ua.StatusBadSubscriptionIDInvalid
		}
		do(sub)
		return ua.StatusOK
	})
}

func (sub *subscription) close() {
	s := sub.session
	sub.timer.Stop()
	s.items -= len(sub.items)
	if delete(s.subscriptions, sub.id); len(s.subscriptions) == 0 {
		s.refuseWaiting(ua.StatusBadNoSubscription)
	}
}

func (s *session) refuseWaiting(status ua.StatusCode) {
	for _, w := range s.waiting {
		s.answer(w.call, nil, status)
	}
	s.waiting = nil
}

// tick ends a publishing interval.
func (sub *subscription) tick() {
	s := sub.session
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.subscriptions[sub.id] != sub {
		return
	}
	if sub.starved++; len(s.waiting) > 0 {
		sub.starved = 0
	}
	if sub.starved > sub.lifetime {
		sub.close()
		return
	}
	sub.timer.Reset(sub.interval)
	sub.collect()
	sub.silent++
	sub.due = sub.enabled && len(sub.pending) > 0 || sub.silent >= sub.keepAlive
	sub.deliver()
}

func (s *session) publish(call wire.Request, request *ua.PublishRequest) ua.StatusCode {
	switch {
	case len(s.subscriptions) == 0:
		return ua.StatusBadNoSubscription
	case len(s.waiting) == maxWaiting:
		return ua.StatusBadTooManyPublishRequests
	}
	acks, _ := each(request.SubscriptionAcknowledgements, func(ack *ua.SubscriptionAcknowledgement) ua.StatusCode {
		sub := s.subscriptions[ack.SubscriptionID]
		if sub == nil {
			return ua.StatusBadSubscriptionIDInvalid
		}
		i := sub.findUnacked(ack.SequenceNumber)
		if i < 0 {
			return ua.StatusBadSequenceNumberUnknown
		}
		sub.unacked = slices.Delete(sub.unacked, i, i+1)
		return ua.StatusOK
	})
	s.waiting = append(s.waiting, waitingPublish{call, acks})
	for _, sub := range s.subscriptions {
		sub.starved = 0
		sub.deliver()
	}
	return ua.StatusOK
}

func (sub *subscription) findUnacked(sequence uint32) int {
	return slices.IndexFunc(sub.unacked, func(m *ua.NotificationMessage) bool { return m.SequenceNumber == sequence })
}

func (s *session) republish(request *ua.RepublishRequest) (ua.Response, ua.StatusCode) {
	sub := s.subscriptions[request.SubscriptionID]
	if sub == nil {
		return nil, ua.StatusBadSubscriptionIDInvalid
	}
	i := sub.findUnacked(request.RetransmitSequenceNumber)
	if i < 0 {
		return nil, ua.StatusBadMessageNotAvailable
	}
	return &ua.RepublishResponse{NotificationMessage: sub.unacked[i]}, ua.StatusOK
}

// deliver sends what is due, as far as there are requests to carry it.
func (sub *subscription) deliver() {
	s := sub.session
	for sub.due && len(s.waiting) > 0 {
		message := &ua.NotificationMessage{SequenceNumber: sub.sequence, PublishTime: time.Now(), NotificationData: []*ua.ExtensionObject{}}
		if changes := sub.drain(); len(changes) > 0 {
			message.NotificationData = append(message.NotificationData, ua.NewExtensionObject(&ua.DataChangeNotification{MonitoredItems: changes}))
			sub.sequence = max(sub.sequence+1, 1)
			sub.unacked = append(sub.unacked[max(len(sub.unacked)+1-maxUnacked, 0):], message)
		}
		sub.due, sub.silent = sub.enabled && len(sub.pending) > 0, 0

		w := s.waiting[0]
		s.waiting = s.waiting[1:]
		response := &ua.PublishResponse{SubscriptionID: sub.id, MoreNotifications: sub.due, NotificationMessage: message, Results: w.acks}
		for _, m := range sub.unacked {
			response.AvailableSequenceNumbers = append(response.AvailableSequenceNumbers, m.SequenceNumber)
		}
		s.answer(w.call, response, ua.StatusOK)
	}
}

// drain takes a message's worth of changes from the items' queues.
func (sub *subscription) drain() (changes []*ua.MonitoredItemNotification) {
	for sub.enabled && len(sub.pending) > 0 && len(changes) < sub.batch {
		it := sub.pending[0]
		if it.mode == ua.MonitoringModeReporting && len(it.queue) > 0 {
			changes = append(changes, &ua.MonitoredItemNotification{ClientHandle: it.handle, Value: it.queue[0]})
			it.queue = it.queue[1:]
		}
		if it.mode != ua.MonitoringModeReporting || len(it.queue) == 0 {
			it.pending, sub.pending = false, sub.pending[1:]
		}
	}
	return changes
}
