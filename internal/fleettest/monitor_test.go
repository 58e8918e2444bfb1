//go:build fleet

package fleettest

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

func (c *cluster) redisOptions() *redis.Options {
	if c.redis == nil {
		return &redis.Options{Network: "unix", Addr: filepath.Join(c.data, "redis.sock")}
	}
	options, err := redis.ParseURL(c.redis.URL)
	c.check(err)
	return options
}

func (c *cluster) redisClient() *redis.Client {
	client := redis.NewClient(c.redisOptions())
	c.Cleanup(func() { _ = client.Close() })
	return client
}

// monitor keeps every command that Redis is sent, through its restarts. A dump at the end would miss what came and went.
type monitor struct {
	mu   sync.Mutex
	seen []byte
}

func (c *cluster) monitorRedis() *monitor {
	m, options := &monitor{}, c.redisOptions()
	var following sync.WaitGroup
	following.Go(func() {
		for ; c.Context().Err() == nil; time.Sleep(pollPause) {
			m.follow(c.Context(), options)
		}
	})
	c.Cleanup(following.Wait)
	c.await("Redis to be monitored", func() bool { return m.saw("+OK") })
	return m
}

var quoted = regexp.MustCompile(`\\(x..|.)`)

func (m *monitor) follow(ctx context.Context, options *redis.Options) {
	conn, err := net.Dial(options.Network, options.Addr)
	if err != nil {
		return
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	if options.Password != "" {
		fmt.Fprintf(conn, "AUTH %s\r\n", options.Password)
	}
	fmt.Fprint(conn, "MONITOR\r\n")
	for reader := bufio.NewReader(conn); ; {
		line, err := reader.ReadBytes('\n')
		if err != nil {
			return
		}
		if bytes.IndexByte(line, '\\') >= 0 {
			line = quoted.ReplaceAllFunc(line, func(escape []byte) []byte {
				value, _, _, _ := strconv.UnquoteChar(string(escape), '"')
				return []byte{byte(value)}
			})
		}
		m.mu.Lock()
		m.seen = append(m.seen, line...)
		m.mu.Unlock()
	}
}

func (m *monitor) commands() []byte {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.seen
}

func (m *monitor) saw(text string) bool { return bytes.Contains(m.commands(), []byte(text)) }
