package opcua

import (
	"bytes"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/understudy-plc/understudy/runtime/opcua/internal/wire"
)

// The lengths of key that Basic256Sha256 allows.
const (
	minKeyBits = 2048
	maxKeyBits = 4096
)

// Identity is an application's certificate and its private key.
type Identity struct {
	Certificate *x509.Certificate
	Key         *rsa.PrivateKey
}

// NewIdentity makes a key and a self-signed certificate for this host, which
// serves a client as well as a server for ten years.
func NewIdentity() (*Identity, error) {
	key, err := rsa.GenerateKey(rand.Reader, minKeyBits)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: productName, Organization: []string{productName}},
		NotBefore:   time.Now().AddDate(0, 0, -1), // a PLC's clock may lag
		NotAfter:    time.Now().AddDate(10, 0, 0),
		URIs:        []*url.URL{{Scheme: "urn", Opaque: "understudy"}},
		DNSNames:    []string{"localhost"},
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1), net.IPv6loopback},
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment | x509.KeyUsageKeyEncipherment |
			x509.KeyUsageDataEncipherment | x509.KeyUsageCertSign,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
		BasicConstraintsValid: true,
		SubjectKeyId:          wire.Nonce()[:20],
	}
	template.AuthorityKeyId = template.SubjectKeyId
	if host, err := os.Hostname(); err == nil && host != "localhost" && url.PathEscape(host) == host {
		template.DNSNames = append(template.DNSNames, host)
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		return nil, err
	}
	certificate, err := x509.ParseCertificate(der)
	return &Identity{certificate, key}, err
}

// KeepIdentity returns the identity in the PEM file at path, and first makes
// one there, for its owner's eyes only, if there is none.
func KeepIdentity(path string) (*Identity, error) {
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return LoadIdentity(path, path)
	}
	identity, err := NewIdentity()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "draft")
	if err != nil {
		return nil, err
	}
	defer os.Remove(draft.Name()) //nolint:errcheck // a stray draft does no harm
	err = errors.Join(
		pem.Encode(draft, &pem.Block{Type: "CERTIFICATE", Bytes: identity.Certificate.Raw}),
		pem.Encode(draft, &pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(identity.Key)}),
		draft.Close())
	if err != nil {
		return nil, err
	}
	// A link cannot replace a file, so of two processes that start at once,
	// both end up with the first one's identity.
	if err := os.Link(draft.Name(), path); err != nil && !errors.Is(err, fs.ErrExist) {
		return identity, os.Rename(draft.Name(), path)
	}
	return LoadIdentity(path, path)
}

// LoadIdentity reads a certificate and its RSA key, each in PEM or DER.
func LoadIdentity(certificatePath, keyPath string) (*Identity, error) {
	certificates, err := loadCertificates(certificatePath)
	if err != nil {
		return nil, err
	}
	der, err := readDER(keyPath, "PRIVATE KEY")
	if err != nil {
		return nil, err
	}
	key, err := x509.ParsePKCS1PrivateKey(der)
	if err != nil {
		parsed, _ := x509.ParsePKCS8PrivateKey(der)
		key, _ = parsed.(*rsa.PrivateKey)
	}
	switch {
	case key == nil:
		return nil, fmt.Errorf("%s: not an RSA private key without a passphrase", keyPath)
	case key.N.BitLen() < minKeyBits || key.N.BitLen() > maxKeyBits:
		return nil, fmt.Errorf("%s: the key has %d bits; Basic256Sha256 takes %d to %d", keyPath, key.N.BitLen(), minKeyBits, maxKeyBits)
	case !key.PublicKey.Equal(certificates[0].PublicKey):
		return nil, fmt.Errorf("%s: not the key of the certificate in %s", keyPath, certificatePath)
	}
	return &Identity{certificates[0], key}, nil
}

func loadCertificates(path string) ([]*x509.Certificate, error) {
	der, err := readDER(path, "CERTIFICATE")
	if err != nil {
		return nil, err
	}
	certificates, err := x509.ParseCertificates(der)
	if err != nil || len(certificates) == 0 {
		return nil, fmt.Errorf("%s: not a certificate in PEM or DER", path)
	}
	return certificates, nil
}

// readDER returns a PEM file's blocks of one kind, or any other file as it is.
func readDER(path, kind string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err != nil || !bytes.Contains(text, []byte("-----BEGIN")) {
		return text, err
	}
	var der []byte
	for block, rest := pem.Decode(bytes.TrimPrefix(text, []byte("\ufeff"))); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == kind || block.Type == "RSA "+kind {
			der = append(der, block.Bytes...)
		}
	}
	return der, nil
}

// The three methods below take a nil identity for "none".

func (i *Identity) raw() []byte {
	if i == nil {
		return nil
	}
	return i.Certificate.Raw
}

func (i *Identity) uri() string {
	if i == nil || len(i.Certificate.URIs) == 0 {
		return Namespace
	}
	return i.Certificate.URIs[0].String()
}

func (i *Identity) wire() wire.Identity {
	if i == nil {
		return wire.Identity{}
	}
	return wire.Identity(*i)
}
