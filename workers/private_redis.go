package workers

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/redis/go-redis/v9"

	"ficha/internal/child"
	"ficha/internal/durable"
	"ficha/internal/lang"
)

const socketName, lockName = "redis.sock", "redis.lock"

// privateRedis is the queue of one data folder. Of the processes that use the folder, the one that holds the lock
// runs it as a child; when that one ends, another takes over. It keeps nothing on disk.
type privateRedis struct {
	program      string
	folder, lock *os.File
	log          *slog.Logger
}

func connectPrivate(ctx context.Context, dir string, log *slog.Logger) (redis.UniversalClient, func(), error) {
	p, err := openPrivate(dir, log)
	if err != nil {
		return nil, nil, err
	}
	life, end := context.WithCancel(context.WithoutCancel(ctx))
	var supervising sync.WaitGroup
	supervising.Go(func() { p.supervise(life) })
	release := func() {
		end()
		supervising.Wait()
		_, _ = p.lock.Close(), p.folder.Close()
	}
	// A socket's path may have only 107 bytes, so it is reached through the folder's descriptor.
	socket := fmt.Sprintf("/proc/self/fd/%d/%s", p.folder.Fd(), socketName)
	if err := awaitSocket(ctx, socket); err != nil {
		release()
		return nil, nil, lang.Errorf("the private redis-server did not start (%v); keep --data on a local disk, or set FICHA_REDIS_URL",
			"o redis-server privado não iniciou (%v); mantenha --data em um disco local ou defina FICHA_REDIS_URL", err)
	}
	return patient(redis.NewClient(&redis.Options{Network: "unix", Addr: socket, ContextTimeoutEnabled: true})), release, nil
}

func openPrivate(dir string, log *slog.Logger) (*privateRedis, error) {
	program, err := exec.LookPath("redis-server")
	if err != nil {
		if program, err = exec.LookPath("/usr/bin/redis-server"); err != nil {
			return nil, lang.Errorf("redis-server is not installed; install it (apt-get install redis-server), or set FICHA_REDIS_URL",
				"o redis-server não está instalado; instale-o (apt-get install redis-server) ou defina FICHA_REDIS_URL")
		}
	}
	if err := durable.MakeDir(dir); err != nil {
		return nil, err
	}
	p := &privateRedis{program: program, log: log}
	if p.folder, err = os.Open(dir); err != nil {
		return nil, err
	}
	if p.lock, err = os.OpenFile(filepath.Join(dir, lockName), os.O_CREATE|os.O_RDONLY, 0o600); err != nil {
		return nil, errors.Join(err, p.folder.Close())
	}
	return p, nil
}

func (p *privateRedis) supervise(ctx context.Context) {
	for again := true; again; again = sleep(ctx, superviseInterval) {
		if syscall.Flock(int(p.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) != nil {
			continue
		}
		if err := p.run(ctx); ctx.Err() == nil {
			p.log.Warn("the private Redis stopped; starting it again", "error", err)
		}
	}
}

func (p *privateRedis) run(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, p.program, "--port", "0", "--unixsocket", socketName, "--unixsocketperm", "600", "--save", "", "--appendonly", "no")
	cmd.Dir, cmd.Env = p.folder.Name(), child.Environment()
	if err := child.Start(cmd); err != nil {
		return err
	}
	defer os.Remove(filepath.Join(p.folder.Name(), socketName))
	return cmd.Wait()
}

func awaitSocket(ctx context.Context, path string) error {
	const pause = 2 * time.Millisecond
	ctx, cancel := context.WithTimeout(ctx, redisStartTimeout)
	defer cancel()
	for {
		conn, err := net.Dial("unix", path)
		if err == nil {
			return conn.Close()
		}
		if !sleep(ctx, pause) {
			return err
		}
	}
}
