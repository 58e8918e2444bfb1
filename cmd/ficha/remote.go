package main

import (
	"cmp"
	"crypto/tls"
	"net/http"
	"path/filepath"
	"time"

	"ficha/enroll/client"
	"ficha/internal/lang"
	"ficha/internal/span"
	"ficha/internal/stack"
)

// serverFlags name a running server.
type serverFlags struct {
	Server     string    `help:"A running server, in place of the embedded stack." placeholder:"URL" group:"Server"`
	Token      string    `help:"Its bearer token. Prefer the variable." placeholder:"T" group:"Server"`
	ServerCA   string    `name:"server-ca" help:"PEM authorities to trust, in place of the system's." placeholder:"FILE" group:"Server"`
	ClientCert string    `help:"PEM client certificate." placeholder:"FILE" group:"Server"`
	ClientKey  string    `help:"PEM private key of the client certificate." placeholder:"FILE" group:"Server"`
	Patience   span.Flag `help:"How long to retry while the server is unavailable." default:"15s" group:"Server"`
}

func (f serverFlags) client() (*client.Client, error) {
	c, err := client.New(f.Server, f.Token)
	if err != nil {
		return nil, err
	}
	if f.Token == "" {
		return nil, lang.Errorf("--server needs --token or FICHA_TOKEN; make one with ficha token create", "--server exige --token ou FICHA_TOKEN; gere um com ficha token create")
	}
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if f.ServerCA != "" {
		if config.RootCAs, err = stack.Authorities(f.ServerCA); err != nil {
			return nil, err
		}
	}
	if f.ClientCert != "" {
		certificate, err := tls.LoadX509KeyPair(f.ClientCert, cmp.Or(f.ClientKey, f.ClientCert))
		if err != nil {
			return nil, lang.Errorf("--client-cert and --client-key must name a PEM certificate and its key (%v)",
				"--client-cert e --client-key devem indicar um certificado PEM e a sua chave (%v)", err)
		}
		config.Certificates = []tls.Certificate{certificate}
	}
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.TLSClientConfig, transport.MaxIdleConnsPerHost = config, transport.MaxIdleConns
	c.HTTP.Transport, c.Patience = transport, time.Duration(f.Patience)
	return c, nil
}

// remoteFlags name a server, and where uploads wait while it is away.
type remoteFlags struct {
	serverFlags
	Spool    string `help:"Where uploads wait (default ~/.local/state/ficha/spool)." placeholder:"DIR" group:"Server"`
	SpoolKey string `help:"Key that encrypts them (default ~/.config/ficha/spool.key)." placeholder:"FILE" group:"Server"`
}

func (f remoteFlags) remoteDesk() (desk, error) {
	c, err := f.client()
	if err != nil {
		return desk{}, err
	}
	spool, err := client.OpenSpool(c,
		cmp.Or(f.Spool, filepath.Join(stack.UserDir("XDG_STATE_HOME", ".local/state"), "ficha", "spool")),
		cmp.Or(f.SpoolKey, filepath.Join(stack.UserDir("XDG_CONFIG_HOME", ".config"), "ficha", "spool.key")))
	if err != nil {
		return desk{}, lang.Errorf("cannot open the spool (%v); choose its place with --spool and --spool-key",
			"não foi possível abrir a pasta de envios (%v); escolha o local com --spool e --spool-key", err)
	}
	return desk{Client: c, spool: spool, close: c.HTTP.CloseIdleConnections}, nil
}
