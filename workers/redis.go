package workers

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"ficha/internal/lang"
)

// go-redis prints unstructured lines of its own, and we log each failure where it matters.
func init() { redis.SetLogger(silent{}) }

type silent struct{}

func (silent) Printf(context.Context, string, ...any) {}

func connect(ctx context.Context, address, dir string, log *slog.Logger) (redis.UniversalClient, func(), error) {
	if address == "" {
		return connectPrivate(ctx, dir, log)
	}
	client, err := newClient(address)
	if err != nil {
		return nil, nil, lang.Errorf(
			"FICHA_REDIS_URL must look like redis://USER:PASSWORD@host:6379/0, rediss://..., unix:///path or redis-sentinel://:PASSWORD@a:26379,b:26379?master=NAME",
			"FICHA_REDIS_URL deve ter a forma redis://USUARIO:SENHA@host:6379/0, rediss://..., unix:///caminho ou redis-sentinel://:SENHA@a:26379,b:26379?master=NOME")
	}
	if err := client.Ping(ctx).Err(); err != nil {
		return nil, nil, errors.Join(lang.Errorf("cannot reach Redis (%v); check FICHA_REDIS_URL and that the server runs",
			"não foi possível acessar o Redis (%v); confira FICHA_REDIS_URL e se o servidor está no ar", err), client.Close())
	}
	return client, func() {}, nil
}

func newClient(address string) (redis.UniversalClient, error) {
	if scheme, _, _ := strings.Cut(address, "://"); strings.HasSuffix(scheme, "-sentinel") {
		options, err := sentinelOptions(address)
		if err != nil {
			return nil, err
		}
		return patient(redis.NewFailoverClient(options)), nil
	}
	options, err := redis.ParseURL(strings.Replace(address, "redis-socket://", "unix://", 1))
	if err != nil {
		return nil, err
	}
	options.ContextTimeoutEnabled = true
	return patient(redis.NewClient(options)), nil
}

// sentinelOptions gives the URL's password to the master as well as to the sentinels, unless those have their own.
func sentinelOptions(address string) (*redis.FailoverOptions, error) {
	scheme, rest, _ := strings.Cut(address, "://")
	end := strings.IndexAny(rest+"/", "/?")
	at := strings.LastIndex(rest[:end], "@") + 1
	u, err := url.Parse(scheme + "://" + rest[:at] + "sentinels" + rest[end:])
	if err != nil {
		return nil, err
	}
	query := u.Query()
	password, _ := u.User.Password()
	db, err := strconv.Atoi(cmp.Or(strings.Trim(u.Path, "/"), "0"))
	options := &redis.FailoverOptions{
		MasterName: query.Get("master"), SentinelAddrs: strings.Split(rest[at:end], ","), DB: db,
		Username: u.User.Username(), Password: password, SentinelPassword: password, ContextTimeoutEnabled: true,
	}
	if query.Has("sentinel_password") {
		options.SentinelPassword = query.Get("sentinel_password")
	}
	if scheme == "rediss-sentinel" {
		options.TLSConfig = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	if options.MasterName == "" || at == end {
		return nil, errors.New("no master or no sentinel")
	}
	return options, err
}

func patient(client *redis.Client) *redis.Client {
	client.AddHook(pauseWhenDown{})
	return client
}

// pauseWhenDown makes a command that cannot connect take a moment, so that nothing spins during an outage.
type pauseWhenDown struct{}

func (pauseWhenDown) DialHook(next redis.DialHook) redis.DialHook { return next }

func (pauseWhenDown) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

func (pauseWhenDown) ProcessHook(next redis.ProcessHook) redis.ProcessHook {
	return func(ctx context.Context, cmd redis.Cmder) error {
		err := next(ctx, cmd)
		if _, down := errors.AsType[*net.OpError](err); down {
			sleep(ctx, redialPause)
		}
		return err
	}
}

// sleep reports whether it slept the whole time.
func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
