package opcua

import "time"

// WithKeyLifetime makes a client renew its keys that often.
func (o ClientOptions) WithKeyLifetime(d time.Duration) ClientOptions {
	o.keyLifetime = d
	return o
}
