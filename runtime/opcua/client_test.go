package opcua_test

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

func trusting(t *testing.T, source string) opcua.ClientOptions {
	trust, err := opcua.LoadTrust(source)
	must(t, err)
	return opcua.ClientOptions{Trust: trust, Identity: clientIdentity(), Timeout: linktest.Patience}
}

func saved(t *testing.T, der []byte) string {
	path := filepath.Join(t.TempDir(), "file.der")
	must(t, os.WriteFile(path, der, 0o600))
	return path
}

func TestClientChecksTheServersCertificate(t *testing.T) {
	authority := newIdentity()
	authority.Certificate.IsCA, authority.Certificate.RawSubject, authority.Certificate.Subject = true, nil, pkix.Name{CommonName: "Works"}
	root, err := x509.CreateCertificate(rand.Reader, authority.Certificate, authority.Certificate, &authority.Key.PublicKey, authority.Key)
	must(t, err)
	// A longer key than the client's also tries the padding of each direction.
	key, err := rsa.GenerateKey(rand.Reader, 2304)
	must(t, err)
	issue := func(host net.IP, until time.Time) *opcua.Identity {
		der, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{IPAddresses: []net.IP{host}, NotAfter: until}, authority.Certificate, &key.PublicKey, authority.Key)
		must(t, err)
		certificate, err := x509.ParseCertificate(der)
		must(t, err)
		return &opcua.Identity{Certificate: certificate, Key: key}
	}
	here, tomorrow, own := net.IPv4(127, 0, 0, 1), time.Now().AddDate(0, 0, 1), serverIdentity()
	expired := issue(here, time.Now().AddDate(0, 0, -1))

	for _, test := range []struct {
		name   string
		server *opcua.Identity
		trust  string
		want   string
	}{
		{"its fingerprint", own, opcua.Fingerprint(own.Certificate), ""},
		{"its file", own, saved(t, own.Certificate.Raw), ""},
		{"its authority", issue(here, tomorrow), saved(t, root), ""},
		{"another fingerprint", own, opcua.Fingerprint(clientIdentity().Certificate), "is not the trusted one"},
		{"another authority", own, saved(t, root), "is not the trusted one"},
		{"issued for another host", issue(net.IPv6loopback, tomorrow), saved(t, root), "is not the trusted one"},
		{"out of date", expired, opcua.Fingerprint(expired.Certificate), "is valid from"},
		{"without its key", &opcua.Identity{Certificate: own.Certificate, Key: authority.Key}, opcua.Fingerprint(own.Certificate), "no secure channel"},
		{"no encryption", nil, opcua.Fingerprint(own.Certificate), "does not offer Basic256Sha256"},
	} {
		t.Run(test.name, func(t *testing.T) {
			s, err := opcua.Listen(linktest.AnyPort, machine(t, 0), opcua.ServerOptions{Identity: test.server})
			must(t, err)
			defer func() { must(t, s.Close()) }()
			c, err := opcua.Dial(t.Context(), s.URL(), trusting(t, test.trust))
			if test.want != "" {
				wantError(t, err, test.want)
				return
			}
			must(t, err)
			must(t, c.Close())
		})
	}
}

func TestAPasswordGoesOnlyToACheckedServer(t *testing.T) {
	_, err := opcua.Dial(t.Context(), serve(t, machine(t, 0), "ada"), opcua.ClientOptions{User: "ada", Password: "sesame", Timeout: linktest.Patience})
	if wantError(t, err, opcua.Fingerprint(serverIdentity().Certificate)); !errors.Is(err, opcua.ErrNeedsTrust) {
		t.Errorf("got %v", err)
	}
}

func TestKeysAreRenewedUnderLoad(t *testing.T) {
	r := machine(t, 5000) // so that requests and responses take several chunks
	options := trusting(t, opcua.Fingerprint(serverIdentity().Certificate)).WithKeyLifetime(time.Millisecond)
	options.User, options.Password = "ada", "sesame"
	c, err := opcua.Dial(t.Context(), serve(t, r, "ada"), options)
	must(t, err)
	defer func() { must(t, c.Close()) }()
	must(t, c.Bind(t.Context(), tagfile.FromTable("", r.Layout().Tags), tag.Output))
	values := make([]tag.Value, 5004)
	for n := range tag.Value(5) {
		must(t, c.Write(t.Context(), 5002, []tag.Value{1, n}))
		if must(t, c.Read(t.Context(), values)); values[1] != -7 || values[5003] != n {
			t.Fatalf("count is %d and speed %d", values[1], values[5003])
		}
	}
	plant, err := c.Plant(t.Context())
	if must(t, err); fmt.Sprint(plant) != "{machine map[level:42.5]}" {
		t.Errorf("the plant is %v", plant)
	}
}

func TestBindSaysWhatDoesNotFit(t *testing.T) {
	c, err := opcua.Dial(t.Context(), serve(t, machine(t, 0), ""), opcua.ClientOptions{Timeout: linktest.Patience})
	must(t, err)
	defer func() { must(t, c.Close()) }()
	for entry, want := range map[string]string{
		"motr":                                `f:1: tag "motr": the server has no variable of that name; did you mean "motor"?`,
		"{name: a, node: ns=1;s=gone}":        "BadNodeIDUnknown",
		"{name: a, node: 'nsu=urn:x;s=a'}":    `no namespace "urn:x"`,
		"{name: a, node: motor}":              "not a node id",
		"{name: a, node: i=2255}":             "neither a Boolean nor a number",
		"start":                               "is read-only",
		"speed":                               "holds an integer",
		"{name: speed, bit: 16}":              "has no bit 16",
		"{name: motor, type: int}":            "holds a Boolean",
		"{name: level, address: '%QD0'}":      "holds a real",
		"{name: speed, type: real, scale: 2}": "holds no real",
	} {
		file, err := tagfile.Parse("f", []byte("outputs: ["+entry+"]"))
		must(t, err)
		wantError(t, c.Bind(t.Context(), file, tag.Output), want)
	}
}

func TestAnIdentityIsKeptAndPrivate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "client.pem")
	first, err := opcua.KeepIdentity(path)
	must(t, err)
	second, err := opcua.KeepIdentity(path)
	must(t, err)
	info, err := os.Stat(path)
	if must(t, err); !first.Certificate.Equal(second.Certificate) || info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
		t.Errorf("another certificate, or the mode %v", info.Mode())
	}
	_, err = opcua.LoadIdentity(saved(t, serverIdentity().Certificate.Raw), path)
	wantError(t, err, "not the key of the certificate")
}
