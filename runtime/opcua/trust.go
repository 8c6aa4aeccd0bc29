package opcua

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"time"
)

const fingerprintPrefix = "sha256:"

// Fingerprint returns a certificate's SHA-256 hash, as [LoadTrust] takes it.
func Fingerprint(c *x509.Certificate) string {
	return fmt.Sprintf("%s%x", fingerprintPrefix, sha256.Sum256(c.Raw))
}

// Trust says which server certificate a client accepts.
type Trust struct {
	fingerprint  string
	certificates []*x509.Certificate
}

// LoadTrust takes a server's fingerprint, or the path of a file with its
// certificate or with those of the authorities that signed it.
func LoadTrust(source string) (*Trust, error) {
	digits, ok := strings.CutPrefix(strings.ToLower(source), fingerprintPrefix)
	if !ok {
		certificates, err := loadCertificates(source)
		return &Trust{certificates: certificates}, err
	}
	digits = strings.ReplaceAll(digits, ":", "")
	if hash, err := hex.DecodeString(digits); err != nil || len(hash) != sha256.Size {
		return nil, fmt.Errorf("%q is not a fingerprint, which has 64 hexadecimal digits", source)
	}
	return &Trust{fingerprint: fingerprintPrefix + digits}, nil
}

// check returns the first certificate of a chain if it is in date, and is
// either the trusted one or was issued for host by a trusted authority.
func (t *Trust) check(chain []byte, host string) (*x509.Certificate, error) {
	presented, err := x509.ParseCertificates(chain)
	if err != nil || len(presented) == 0 {
		return nil, fmt.Errorf("the server's certificate cannot be read: %w", err)
	}
	leaf := presented[0]
	if Fingerprint(leaf) != t.fingerprint && !slices.ContainsFunc(t.certificates, leaf.Equal) {
		options := x509.VerifyOptions{DNSName: host, Roots: pool(t.certificates), Intermediates: pool(presented[1:])}
		if _, err := leaf.Verify(options); err != nil {
			return nil, fmt.Errorf("the server's certificate, %s, is not the trusted one: %w", Fingerprint(leaf), err)
		}
	}
	if now := time.Now(); now.Before(leaf.NotBefore) || now.After(leaf.NotAfter) {
		return nil, fmt.Errorf("the server's certificate is valid from %s to %s only; renew it, or set the clock",
			leaf.NotBefore.Format(time.DateOnly), leaf.NotAfter.Format(time.DateOnly))
	}
	return leaf, nil
}

func pool(certificates []*x509.Certificate) *x509.CertPool {
	p := x509.NewCertPool()
	for _, c := range certificates {
		p.AddCert(c)
	}
	return p
}
