package opcua_test

import (
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	gopcua "github.com/gopcua/opcua"
	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"
	"golang.org/x/sync/errgroup"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/tag"
)

// connect logs in with gopcua's client, whose channel and codec are not ours.
func connect(t *testing.T, url string, options ...gopcua.Option) (*gopcua.Client, error) {
	c, err := gopcua.NewClient(url, append(options, gopcua.AutoReconnect(false), gopcua.RequestTimeout(linktest.Patience), gopcua.DialTimeout(linktest.Patience))...)
	if err == nil {
		err = c.Connect(t.Context())
	}
	return c, err
}

func ours(name string) *ua.NodeID { return ua.NewStringNodeID(1, name) }

func write(t *testing.T, c *gopcua.Client, node *ua.NodeID, value any) error {
	response, err := c.Write(t.Context(), &ua.WriteRequest{NodesToWrite: []*ua.WriteValue{{
		NodeID: node, AttributeID: ua.AttributeIDValue, Value: &ua.DataValue{EncodingMask: ua.DataValueValue, Value: ua.MustVariant(value)},
	}}})
	if err != nil || response.Results[0] == ua.StatusOK {
		return err
	}
	return response.Results[0]
}

func TestServerRefusesBadWrites(t *testing.T) {
	r := machine(t, 0)
	c, err := connect(t, serve(t, r, ""))
	must(t, err)
	defer func() { must(t, c.Close(t.Context())) }()
	for _, test := range []struct {
		node  *ua.NodeID
		value any
		want  error
	}{
		{ours("motor"), "true", ua.StatusBadTypeMismatch},
		{ours("motor"), int16(1), ua.StatusBadTypeMismatch},
		{ours("motor"), []bool{true}, ua.StatusBadTypeMismatch},
		{ours("speed"), int32(1), ua.StatusBadTypeMismatch},
		{ours("start"), false, ua.StatusBadNotWritable},
		{ours("level"), 1.0, ua.StatusBadNotWritable},
		{ua.NewNumericNodeID(0, id.ObjectsFolder), true, ua.StatusBadNotWritable},
		{ours("Motor"), true, ua.StatusBadNodeIDUnknown},
		{ua.NewStringNodeID(7, "motor"), true, ua.StatusBadNodeIDUnknown},
		{ours("speed"), int16(300), nil},
	} {
		if err := write(t, c, test.node, test.value); !errors.Is(err, test.want) {
			t.Errorf("writing %#v to %s: got %v, want %v", test.value, test.node, err, test.want)
		}
	}
	if got := linktest.Values(r)[:4]; !slices.Equal(got, []tag.Value{1, -7, 0, 300}) {
		t.Errorf("the rack holds %v", got)
	}
}

// watch subscribes to start, and returns a function that waits for its next values.
func watch(t *testing.T, c *gopcua.Client) (next func() ([]*ua.MonitoredItemNotification, error), err error) {
	messages := make(chan *gopcua.PublishNotificationData, 1000)
	sub, err := c.Subscribe(t.Context(), &gopcua.SubscriptionParameters{Interval: 50 * time.Millisecond}, messages)
	if err == nil {
		_, err = sub.Monitor(t.Context(), ua.TimestampsToReturnBoth, gopcua.NewMonitoredItemCreateRequestWithDefaults(ours("start"), ua.AttributeIDValue, 1))
	}
	return func() ([]*ua.MonitoredItemNotification, error) {
		select {
		case m := <-messages:
			if m.Error != nil {
				return nil, m.Error
			}
			return m.Value.(*ua.DataChangeNotification).MonitoredItems, nil
		case <-time.After(linktest.Patience):
			return nil, errors.New("no notification came")
		}
	}, err
}

func TestSubscriptionKeepsShortPulses(t *testing.T) {
	r := machine(t, 0)
	c, err := connect(t, serve(t, r, ""))
	must(t, err)
	defer func() { must(t, c.Close(t.Context())) }()
	next, err := watch(t, c)
	must(t, err)

	const changes = 40
	image := r.Layout().Tags.NewImage()
	for i := range changes {
		image.In[0] = tag.Value(i % 2)
		r.Publish(published.Add(time.Duration(i+1)*time.Millisecond), image, nil)
	}
	for i := 0; i <= changes; {
		items, err := next()
		must(t, err)
		for _, item := range items {
			if at := item.Value.SourceTimestamp.Sub(published); item.Value.Value.Bool() != (i%2 == 0) || at != time.Duration(i)*time.Millisecond {
				t.Fatalf("notification %d is %v at %v", i, item.Value.Value.Value(), at)
			}
			i++
		}
	}
}

func TestTwentyClients(t *testing.T) {
	r := machine(t, 0)
	url := serve(t, r, "")
	stop := make(chan struct{})
	defer close(stop)
	go func() {
		for image, scans := r.Layout().Tags.NewImage(), time.Tick(5*time.Millisecond); ; {
			select {
			case <-stop:
				return
			case now := <-scans:
				image.In[0] ^= 1
				r.Publish(now, image, []float64{float64(now.Nanosecond())})
			}
		}
	}()
	var clients errgroup.Group
	for n := range 20 {
		clients.Go(func() error {
			c, err := connect(t, url)
			if err != nil {
				return err
			}
			next, err := watch(t, c)
			for i := 0; i < 5 && err == nil; i++ {
				_, notified := next()
				speed, read := c.Node(ours("speed")).Value(t.Context())
				if err = errors.Join(notified, read, write(t, c, ours("speed"), int16(n))); err == nil && speed.Int() >= 20 {
					err = fmt.Errorf("nobody wrote %d", speed.Int())
				}
			}
			return errors.Join(err, c.Close(t.Context()))
		})
	}
	must(t, clients.Wait())
}

func TestServerNeverPretendsToCheckALogin(t *testing.T) {
	_, err := connect(t, serve(t, machine(t, 0), ""), gopcua.AuthUsername("ada", "sesame"), gopcua.SecurityPolicy("None"))
	if !errors.Is(err, ua.StatusBadIdentityTokenRejected) {
		t.Errorf("a login where there are no users: %v", err)
	}
	guarded := serve(t, machine(t, 0), "ada")
	if _, err = connect(t, guarded); !errors.Is(err, ua.StatusBadSecurityPolicyRejected) {
		t.Errorf("a session without encryption: %v", err)
	}
	secure := []gopcua.Option{
		gopcua.Certificate(clientIdentity().Certificate.Raw), gopcua.PrivateKey(clientIdentity().Key),
	}
	endpoints, err := gopcua.GetEndpoints(t.Context(), guarded, gopcua.RequestTimeout(linktest.Patience))
	if must(t, err); len(endpoints) != 1 {
		t.Fatalf("%d endpoints", len(endpoints))
	}
	for _, test := range []struct {
		kind  ua.UserTokenType
		login gopcua.Option
		want  error
	}{
		{ua.UserTokenTypeAnonymous, gopcua.AuthAnonymous(), ua.StatusBadIdentityTokenRejected},
		{ua.UserTokenTypeUserName, gopcua.AuthUsername("ada", "guess"), ua.StatusBadUserAccessDenied},
		{ua.UserTokenTypeUserName, gopcua.AuthUsername("bob", "sesame"), ua.StatusBadUserAccessDenied},
		{ua.UserTokenTypeUserName, gopcua.AuthUsername("ada", "sesame"), nil},
	} {
		c, err := connect(t, guarded, append(secure, test.login, gopcua.SecurityFromEndpoint(endpoints[0], test.kind))...)
		if !errors.Is(err, test.want) {
			t.Errorf("got %v, want %v", err, test.want)
		}
		must(t, c.Close(t.Context()))
	}
}

func TestServerOutlivesStrayClients(t *testing.T) {
	url := serve(t, machine(t, 0), "")
	address := strings.TrimPrefix(url, "opc.tcp://")
	silent, err := net.Dial("tcp", address)
	must(t, err)
	defer func() { must(t, silent.Close()) }()
	browser, err := net.Dial("tcp", address)
	must(t, err)
	defer func() { must(t, browser.Close()) }()
	fmt.Fprint(browser, "GET / HTTP/1.0\r\n\r\n")
	if answer, _ := io.ReadAll(browser); !strings.HasPrefix(string(answer), "ERRF") {
		t.Errorf("a web browser got %q", answer)
	}

	c, err := connect(t, url)
	must(t, err)
	defer func() { must(t, c.Close(t.Context())) }()
	level, err := c.Node(ours("level")).Value(t.Context())
	if must(t, err); level.Float() != 42.5 {
		t.Errorf("level is %v", level.Value())
	}
}
