package stack

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"os"
	"sync"
	"time"

	"ficha/internal/lang"
)

const (
	headerTimeout  = 10 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 16 << 10
	drainTimeout   = 20 * time.Second
)

// DefaultURL is where the API listens unless told otherwise.
const DefaultURL = "http://127.0.0.1:8080"

// ListenFlags say where and how the API listens.
type ListenFlags struct {
	Listen      string `help:"Address to listen on." default:"127.0.0.1:8080" placeholder:"ADDR"`
	TLSCert     string `name:"tls-cert" help:"PEM certificate chain; turns HTTPS on." placeholder:"FILE" group:"Network"`
	TLSKey      string `name:"tls-key" help:"PEM private key of the certificate." placeholder:"FILE" group:"Network"`
	TLSClientCA string `name:"tls-client-ca" help:"Require client certificates from these PEM authorities." placeholder:"FILE" group:"Network"`
	BehindProxy bool   `help:"A proxy in front ends TLS: allow plain HTTP off loopback." group:"Network"`
}

// Listener is a socket that is ready to serve.
type Listener struct {
	net.Listener
	// URL is where it can be reached.
	URL string
	tls *tls.Config
}

// Open binds the address. It refuses plain HTTP off loopback, where tokens and biometrics would cross the network in clear.
func (f ListenFlags) Open() (*Listener, error) {
	config, err := f.tlsConfig()
	if err != nil {
		return nil, err
	}
	address, err := net.ResolveTCPAddr("tcp", f.Listen)
	if err != nil {
		return nil, lang.Errorf("--listen takes HOST:PORT, such as 127.0.0.1:8080 (%v)", "--listen recebe HOST:PORTA, como 127.0.0.1:8080 (%v)", err)
	}
	if config == nil && !f.BehindProxy && !address.IP.IsLoopback() {
		return nil, lang.Errorf("refusing plain HTTP on %s, which is not loopback; give --tls-cert and --tls-key, or --behind-proxy if a proxy ends TLS",
			"HTTP sem TLS recusado em %s, que não é loopback; informe --tls-cert e --tls-key, ou --behind-proxy se um proxy encerra o TLS", f.Listen)
	}
	socket, err := net.ListenTCP("tcp", address)
	if err != nil {
		return nil, lang.Errorf("%v; choose another address with --listen", "%v; escolha outro endereço com --listen", err)
	}
	if config == nil {
		return &Listener{socket, "http://" + socket.Addr().String(), nil}, nil
	}
	return &Listener{socket, "https://" + socket.Addr().String(), config}, nil
}

func (f ListenFlags) tlsConfig() (*tls.Config, error) {
	if f.TLSCert == "" && f.TLSKey == "" && f.TLSClientCA == "" {
		return nil, nil
	}
	certificate, err := tls.LoadX509KeyPair(f.TLSCert, f.TLSKey)
	if err != nil {
		return nil, lang.Errorf("--tls-cert and --tls-key must name a PEM certificate and its key (%v)",
			"--tls-cert e --tls-key devem indicar um certificado PEM e a sua chave (%v)", err)
	}
	config := &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	if f.TLSClientCA != "" {
		config.ClientAuth = tls.RequireAndVerifyClientCert
		config.ClientCAs, err = Authorities(f.TLSClientCA)
	}
	return config, err
}

// Authorities reads a file of PEM certificates.
func Authorities(path string) (*x509.CertPool, error) {
	data, err := os.ReadFile(path)
	pool := x509.NewCertPool()
	if err == nil && !pool.AppendCertsFromPEM(data) {
		err = lang.Errorf("%s holds no PEM certificate", "%s não contém certificado PEM", path)
	}
	return pool, err
}

// Serve answers requests until ctx ends, and then lets those in flight finish.
func (s *Stack) Serve(ctx context.Context, l *Listener, log *slog.Logger) error {
	server := &http.Server{
		Handler: s.API, TLSConfig: l.tls, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelDebug),
		ReadHeaderTimeout: headerTimeout, IdleTimeout: idleTimeout, MaxHeaderBytes: maxHeaderBytes,
	}
	var schedule sync.WaitGroup
	defer schedule.Wait()
	scheduled, endSchedule := context.WithCancel(ctx)
	defer endSchedule()
	schedule.Go(func() { s.cards.KeepListFresh(scheduled, log) })

	stopped := make(chan error, 1)
	go func() {
		if l.tls != nil {
			stopped <- server.ServeTLS(l, "", "")
		} else {
			stopped <- server.Serve(l)
		}
	}()
	select {
	case err := <-stopped:
		return err
	case <-ctx.Done():
	}
	s.API.Drain()
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	if err := server.Shutdown(ctx); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
