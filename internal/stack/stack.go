package stack

import (
	"context"
	"log/slog"
	"os"
	"runtime"
	"slices"
	"time"

	"ficha/enroll"
	"ficha/enroll/api"
	"ficha/enroll/web"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/internal/span"
	"ficha/issuance"
	"ficha/issuance/cie"
	"ficha/issuance/cin"
	"ficha/storage"
	"ficha/workers"
)

// IssueFlags say how packages are made.
type IssueFlags struct {
	Issuer     string `help:"The issuing body, as a JSON file (default: a test issuer that says so)." placeholder:"FILE" group:"Issuance"`
	SigningKey string `help:"PEM private key that signs packages (default: the store's own)." placeholder:"FILE" group:"Issuance"`
}

// Signer returns the signer of packages.
func (f IssueFlags) Signer(store *storage.Store) (*issuance.Signer, error) {
	if f.SigningKey == "" {
		return issuance.NewSigner(store.SigningKey())
	}
	data, err := os.ReadFile(f.SigningKey)
	if err != nil {
		return nil, err
	}
	return issuance.ParseSigner(data)
}

// Flags are what any process that checks enrollments needs.
type Flags struct {
	StoreFlags
	RedisURL string `name:"redis-url" help:"Redis or Sentinel, in place of a private redis-server." placeholder:"URL" group:"Storage"`
	CheckFlags
	IssueFlags
}

// ServiceFlags are the further settings of a long-running process.
type ServiceFlags struct {
	WebhookURL     string    `name:"webhook-url" help:"Send every package to this address." placeholder:"URL" group:"Issuance"`
	WebhookSecret  string    `help:"The webhook's whsec_ secret. Prefer the variable." placeholder:"SECRET" group:"Issuance"`
	WebhookTimeout span.Flag `help:"How long one try may take." default:"15s" group:"Issuance"`
	Retention      span.Flag `help:"Erase handed-off and rejected enrollments after this long, such as 90d (default: never)." placeholder:"TIME" group:"Storage"`
}

// Config describes a stack.
type Config struct {
	Flags
	ServiceFlags
	// Workers is how many enrollments are checked at once; negative means one for each core.
	Workers int
	// API holds the server's limits; the stack fills in its parts.
	API api.Config
	// Log is nil for none.
	Log *slog.Logger
	// Checker, if set, is used in place of the one that the flags describe.
	Checker *enroll.Checker
	// BinDir holds the native executables, if they are not beside this one.
	BinDir string
	// Cards, if set, opens the office of student cards in place of one with the test authority.
	Cards func(*storage.Store) (*cie.Office, error)
}

// Stack is a running ficha, short of a listener.
type Stack struct {
	Store   *storage.Store
	Checker *enroll.Checker
	API     *api.Server
	Workers int

	cards   *cie.Office
	tools   *native.Tools
	closers []func()
}

// Open starts a stack.
func Open(ctx context.Context, config Config) (*Stack, error) {
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	if config.Workers < 0 {
		config.Workers = runtime.GOMAXPROCS(0)
	}
	s := &Stack{Checker: config.Checker, Workers: config.Workers}
	if err := s.open(ctx, config); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Stack) open(ctx context.Context, config Config) (err error) {
	if err := s.openChecker(config); err != nil {
		return err
	}
	work, err := config.work(s.Checker)
	if err != nil {
		return err
	}
	if s.Store, err = config.OpenStore(ctx); err != nil {
		return err
	}
	s.onClose(func() { _ = s.Store.Close() })
	if work.Packer.Signer, err = config.Signer(s.Store); err != nil {
		return err
	}
	if s.cards, err = config.openCards(s.Store); err != nil {
		return err
	}
	queue, err := workers.OpenQueue(ctx, config.RedisURL, config.Dir(), s.Store, config.Log)
	if err != nil {
		return err
	}
	s.onClose(queue.Close)
	pool, err := workers.Start(queue, work)
	if err != nil {
		return err
	}
	s.onClose(pool.Stop)

	server := config.API
	server.Store, server.Queue, server.Checker, server.Log = s.Store, queue, s.Checker, config.Log
	server.SigningKey, server.Cards = work.Packer.Signer.PublicPEM(), s.cards
	server.Pages = web.Pages(s.Checker.Rules)
	s.API = api.New(server)
	return nil
}

func (c Config) openCards(store *storage.Store) (*cie.Office, error) {
	if c.Cards != nil {
		return c.Cards(store)
	}
	return cie.NewOffice(cie.Entity{PublicURL: DefaultURL}, nil, store)
}

func (s *Stack) openChecker(config Config) (err error) {
	if s.Checker != nil {
		return nil
	}
	if children := min(max(config.Workers, 1), runtime.GOMAXPROCS(0)); config.BinDir == "" {
		s.tools = native.Open(children)
	} else {
		s.tools = native.OpenIn(config.BinDir, children)
	}
	s.onClose(s.tools.Close)
	s.Checker, err = config.CheckFlags.Checker(s.tools)
	return err
}

func (c Config) work(checker *enroll.Checker) (work workers.Config, err error) {
	work = workers.Config{Workers: c.Workers, Checker: checker, Retention: time.Duration(c.Retention), Packer: issuance.Packer{Mapping: checker.Mapping}}
	if work.Packer.Issuer, err = cin.LoadIssuer(c.Issuer); err != nil || c.WebhookURL == "" {
		return work, err
	}
	if c.WebhookTimeout <= 0 {
		return work, lang.Errorf("--webhook-timeout must be above zero", "--webhook-timeout deve ser maior que zero")
	}
	work.Webhook, err = issuance.NewWebhook(c.WebhookURL, c.WebhookSecret, time.Duration(c.WebhookTimeout))
	return work, err
}

// Warm loads the models now, and so finds a broken installation before an applicant does.
func (s *Stack) Warm(ctx context.Context) error {
	if s.tools == nil || s.Workers == 0 {
		return nil
	}
	return s.tools.Vision.Warm(ctx)
}

func (s *Stack) onClose(f func()) { s.closers = append(s.closers, f) }

// Close stops the parts in the reverse of their start: workers drain while the queue, the store and the analysers still serve them.
func (s *Stack) Close() {
	for _, closer := range slices.Backward(s.closers) {
		closer()
	}
	s.closers = nil
}
