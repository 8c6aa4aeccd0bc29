package main

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/runtime/monitor"
)

// serveMetrics offers a checker's counts until stop is called.
func serveMetrics(cmd *cobra.Command, address string, checker *monitor.Checker) (stop func(), err error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host, port = "", address
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, fmt.Errorf("--metrics %s: %w; give a free PORT or HOST:PORT", address, err)
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /metrics", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
		_ = checker.WriteMetrics(w) // the client has gone
	})
	server := &http.Server{Handler: mux, ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second}
	go server.Serve(listener) //nolint:errcheck // it ends with Close
	fmt.Fprintf(cmd.ErrOrStderr(), "Counts are at http://%s/metrics\n", listener.Addr())
	return func() { _ = server.Close() }, nil
}
