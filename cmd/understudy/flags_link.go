package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/internal/suggest"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// linkFlags are the flags of every command that takes a URL.
type linkFlags struct {
	credentials credentialFlags
	serverCert  string
	timeout     time.Duration
	tags        string
}

func (f *linkFlags) add(cmd *cobra.Command) {
	f.addConnection(cmd)
	cmd.Flags().StringVar(&f.tags, "tags", "", "a tag `file`, or a log whose header names the tags")
}

// addConnection adds all but --tags, for a command with no use for that flag
// or with one of its own, which it then copies to f.tags.
func (f *linkFlags) addConnection(cmd *cobra.Command) {
	f.timeout = link.DefaultTimeout
	addDuration(cmd.Flags(), &f.timeout, "timeout", "how long a read or a write may take before the link counts as lost")
	cmd.Flags().StringVar(&f.serverCert, "server-cert", "", "encrypt OPC UA, and trust this certificate `file` or sha256:… fingerprint")
	f.credentials.add(cmd, "log in to OPC UA with this user `name`")
}

func (f *linkFlags) options(cmd *cobra.Command) (options link.Options, err error) {
	options = link.Options{Timeout: f.timeout, Warn: warner(cmd)}
	security := &options.Security
	if security.User, security.Password, err = f.credentials.login(); err != nil {
		return options, err
	}
	switch {
	case f.serverCert != "":
		if security.Trust, err = opcua.LoadTrust(f.serverCert); err == nil {
			security.Identity, err = f.credentials.identity(cmd, "client")
		}
	case f.credentials.cert != "":
		err = errors.New("--cert is for an encrypted link; give --server-cert too")
	}
	if err == nil && f.tags != "" {
		options.Tags, err = readTags(f.tags)
	}
	return options, err
}

// open links to a URL, to write the side drive, or nothing if that is 0. The
// link has the tags of want in their order, and after the inputs any heartbeat
// of the tag file. With an empty table it has those of the tag file, or with no
// tag file whatever the system lists.
func (f *linkFlags) open(cmd *cobra.Command, url string, want tag.Table, drive tag.Area) (*link.Link, error) {
	options, err := f.options(cmd)
	switch {
	case err != nil || len(want.All()) == 0:
	case options.Tags == nil:
		options.Tags = tagfile.FromTable(url, want)
	default:
		listed := options.Tags
		if options.Tags, err = listed.Select(want); err == nil && drive == tag.Output {
			warnOfUndriven(cmd, listed, options.Tags)
		}
	}
	if err != nil {
		return nil, err
	}
	options.Drive = drive
	l, err := link.Open(cmd.Context(), url, options)
	return l, adviseTrust(err)
}

// warnOfUndriven names the outputs that would stay as the old PLC left them.
func warnOfUndriven(cmd *cobra.Command, listed, driven *tagfile.File) {
	var left []string
	for _, e := range listed.Outputs {
		if !slices.Contains(driven.Outputs, e) {
			left = append(left, e.Name)
		}
	}
	if len(left) > 0 {
		warner(cmd)(fmt.Sprintf("%s has outputs that the controller lacks, which get neither a value nor a safe value: %s", listed.Name, suggest.List(left)))
	}
}

func adviseTrust(err error) error {
	if errors.Is(err, opcua.ErrNeedsTrust) {
		return fmt.Errorf("%w; if the server itself shows the same, give that as --server-cert", err)
	}
	return err
}

// readTags reads a tag file, or takes the tags of a log.
func readTags(path string) (*tagfile.File, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".yaml" || extension == ".yml" {
		return tagfile.ReadFile(path)
	}
	log, err := iolog.Open(path, iolog.Options{})
	switch {
	case err == nil:
		return tagfile.FromTable(path, log.Tags()), log.Close()
	case extension == ".csv":
		return nil, err
	}
	return tagfile.ReadFile(path)
}

const passwordVariable = "UNDERSTUDY_PASSWORD"

// credentialFlags say who an OPC UA client or server is. No flag takes a
// password, which every user of the machine could then read.
type credentialFlags struct {
	user, passwordFile string
	cert, key          string
}

func (f *credentialFlags) add(cmd *cobra.Command, userUsage string) {
	flags := cmd.Flags()
	flags.StringVar(&f.user, "user", "", userUsage)
	flags.StringVar(&f.passwordFile, "password-file", "", "read the password from this `file`, and not from $"+passwordVariable)
	flags.StringVar(&f.cert, "cert", "", "our own OPC UA certificate `file`, in place of one that is made on first use")
	flags.StringVar(&f.key, "key", "", "the `file` with that certificate's private key")
	cmd.MarkFlagsRequiredTogether("cert", "key")
}

func (f *credentialFlags) login() (user, password string, err error) {
	if f.user == "" {
		if f.passwordFile != "" {
			err = errors.New("--password-file needs --user")
		}
		return "", "", err
	}
	password = os.Getenv(passwordVariable)
	if f.passwordFile != "" {
		text, err := os.ReadFile(f.passwordFile)
		if err != nil {
			return "", "", err
		}
		if bytes.IndexByte(text, 0) >= 0 {
			return "", "", fmt.Errorf("%s: not UTF-8 text; save it as that", f.passwordFile)
		}
		password = strings.TrimRight(strings.TrimPrefix(string(text), "\ufeff"), "\r\n")
	}
	if password == "" {
		return "", "", fmt.Errorf("--user needs a password, in $%s or in the file of --password-file", passwordVariable)
	}
	return f.user, password, nil
}

// identity returns the certificate of the flags, or else the one that is kept
// for a role in the user's configuration, so that a peer need trust it only once.
func (f *credentialFlags) identity(cmd *cobra.Command, role string) (*opcua.Identity, error) {
	if f.cert != "" {
		return opcua.LoadIdentity(f.cert, f.key)
	}
	folder, err := os.UserConfigDir()
	var identity *opcua.Identity
	if err == nil {
		identity, err = opcua.KeepIdentity(filepath.Join(folder, "understudy", role+".pem"))
	}
	if err != nil {
		warner(cmd)(fmt.Sprintf("the OPC UA certificate will be another one next time: %v", err))
		return opcua.NewIdentity()
	}
	return identity, nil
}
