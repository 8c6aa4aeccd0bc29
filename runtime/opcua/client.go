package opcua

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// maxBatch is the most nodes in one request, unless the server takes fewer.
const maxBatch = 10_000

// Client is a session with a server. It does not reconnect, and is not safe
// for concurrent use.
type Client struct {
	channel *wire.Client
	timeout time.Duration
	broken  bool

	namespaces            []string
	readBatch, writeBatch int

	entries []tagfile.Entry
	nodes   []*ua.ReadValueID // of the entries
	writes  []*ua.WriteValue
	types   []ua.TypeID
}

// Broken reports whether a call has failed in a way that ends the session.
func (c *Client) Broken() bool { return c.broken }

// Close ends the session, so that it takes up none of a PLC's few.
func (c *Client) Close() error {
	if c.broken {
		return c.channel.Abort()
	}
	if c.channel.Session != nil {
		c.channel.SetTimeout(c.timeout)
		_, _ = wire.Call[*ua.CloseSessionResponse](context.Background(), c.channel, &ua.CloseSessionRequest{DeleteSubscriptions: true})
	}
	return c.channel.Close()
}

// call makes a request whose response has a result for each of n operations.
func call[R ua.Response, Result any](ctx context.Context, c *Client, request ua.Request, n int, results func(R) []Result) ([]Result, error) {
	response, err := wire.Call[R](ctx, c.channel, request)
	if err == nil && len(results(response)) != n {
		err = fmt.Errorf("the server gave %d results for %d nodes", len(results(response)), n)
	}
	if err != nil {
		c.broken = true
		return nil, err
	}
	return results(response), nil
}

func (c *Client) read(ctx context.Context, nodes []*ua.ReadValueID) (values []*ua.DataValue, err error) {
	for batch := range slices.Chunk(nodes, c.readBatch) {
		request := &ua.ReadRequest{NodesToRead: batch, TimestampsToReturn: ua.TimestampsToReturnNeither}
		more, err := call(ctx, c, request, len(batch), func(r *ua.ReadResponse) []*ua.DataValue { return r.Results })
		if err != nil {
			return nil, err
		}
		values = append(values, more...)
	}
	return values, nil
}

// attributes reads one attribute of several nodes.
func (c *Client) attributes(ctx context.Context, attribute ua.AttributeID, ids []*ua.NodeID) ([]*ua.DataValue, error) {
	return c.read(ctx, readIDs(attribute, ids))
}

func readIDs(attribute ua.AttributeID, ids []*ua.NodeID) []*ua.ReadValueID {
	nodes := make([]*ua.ReadValueID, len(ids))
	for i, nodeID := range ids {
		nodes[i] = &ua.ReadValueID{NodeID: nodeID, AttributeID: attribute, DataEncoding: &ua.QualifiedName{}}
	}
	return nodes
}

// survey reads the server's namespaces and limits.
func (c *Client) survey(ctx context.Context) error {
	c.readBatch = maxBatch
	values, err := c.attributes(ctx, ua.AttributeIDValue, []*ua.NodeID{
		ua.NewNumericNodeID(0, id.Server_NamespaceArray),
		ua.NewNumericNodeID(0, id.Server_ServerCapabilities_OperationLimits_MaxNodesPerRead),
		ua.NewNumericNodeID(0, id.Server_ServerCapabilities_OperationLimits_MaxNodesPerWrite),
	})
	if err != nil {
		return err
	}
	limit := func(v *ua.DataValue) int {
		if n, _ := v.Value.Value().(uint32); n > 0 {
			return int(min(n, maxBatch))
		}
		return maxBatch
	}
	c.namespaces, _ = values[0].Value.Value().([]string)
	c.readBatch, c.writeBatch = limit(values[1]), limit(values[2])
	return nil
}

// Read fills values with those of the bound inputs, and then of the outputs.
// A value that is not of good quality is an error; the others are still read.
func (c *Client) Read(ctx context.Context, values []tag.Value) error {
	results, err := c.read(ctx, c.nodes)
	for i, result := range results {
		e := &c.entries[i]
		v, ok := fromVariant(result.Value, e.Scale)
		switch {
		case isGood(result.Status) && ok:
			values[i] = v
		case err != nil:
		case isGood(result.Status):
			err = fmt.Errorf("%q holds %.40q, which is no value for a tag", e.Name, fmt.Sprint(result.Value.Value()))
		default:
			err = fmt.Errorf("%q is of bad quality: %s", e.Name, statusName(result.Status))
		}
	}
	return err
}

// Write sets bound tags, from the one that [Client.Read] puts at values[first].
// It writes all that the server takes, and reports the first that it refuses.
func (c *Client) Write(ctx context.Context, first int, values []tag.Value) (refused error) {
	for batch := range slices.Chunk(values, c.writeBatch) {
		request := &ua.WriteRequest{NodesToWrite: c.writes[first:][:len(batch)]}
		for i, v := range batch {
			request.NodesToWrite[i].Value.Value = toVariant(c.types[first+i], v, c.entries[first+i].Scale)
		}
		results, err := call(ctx, c, request, len(batch), func(r *ua.WriteResponse) []ua.StatusCode { return r.Results })
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(results, func(s ua.StatusCode) bool { return !isGood(s) }); i >= 0 && refused == nil {
			refused = fmt.Errorf("the server refuses to write %q: %s", c.entries[first+i].Name, statusName(results[i]))
		}
		first += len(batch)
	}
	return refused
}

// isGood is false for a status that is uncertain as well as for a bad one.
func isGood(s ua.StatusCode) bool { return s&(ua.StatusBad|ua.StatusUncertain) == 0 }

func statusName(s ua.StatusCode) string {
	if known, ok := ua.StatusCodes[s&^math.MaxUint16]; ok {
		return strings.TrimPrefix(known.Name, "Status")
	}
	return fmt.Sprintf("status %#x", uint32(s))
}

// Plant is the state of the simulated plant behind one of our servers.
type Plant struct {
	Name   string
	Gauges map[string]float64
}

// Plant reads the plant's state, which only a [Server] has.
func (c *Client) Plant(ctx context.Context) (Plant, error) {
	if slices.Index(c.namespaces, Namespace) != ourIndex {
		return Plant{}, errors.New("the server is not Understudy's, and shows no plant")
	}
	children, err := c.children(ctx, ua.NewNumericNodeID(ourIndex, plantFolder))
	if err != nil {
		return Plant{}, err
	}
	ids := make([]*ua.NodeID, len(children))
	for i, child := range children {
		ids[i] = child.NodeID.NodeID
	}
	values, err := c.attributes(ctx, ua.AttributeIDValue, ids)
	plant := Plant{Gauges: map[string]float64{}}
	for i, v := range values {
		switch x := v.Value.Value().(type) {
		case string:
			plant.Name = x
		case float64:
			plant.Gauges[children[i].BrowseName.Name] = x
		}
	}
	return plant, err
}
