package opcua_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/tag"
)

func Example() {
	tags := tag.Table{Outputs: []tag.Tag{{Name: "pump", Address: tag.BitAt(tag.Output, 0)}}}
	server, err := opcua.Listen("127.0.0.1:0", rack.New(rack.Layout{Tags: tags, Writable: tag.Output}), opcua.ServerOptions{})
	if err != nil {
		log.Fatal(err)
	}
	client, err := opcua.Dial(context.Background(), server.URL(), opcua.ClientOptions{Timeout: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	found, _, err := client.Browse(context.Background())
	fmt.Println(found.Outputs[0].Node, err, client.Close(), server.Close())
	// Output: nsu=urn:understudy;s=pump <nil> <nil> <nil>
}
