package workers

import (
	"fmt"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestSentinelAddressesKeepTheUserAndGiveTheMasterItsPassword(t *testing.T) {
	o, err := sentinelOptions("redis-sentinel://ficha:p%40ss@a:26379,b:26380/2?master=main&sentinel_password=other")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(o.SentinelAddrs, []any{o.MasterName, o.Username, o.Password, o.SentinelPassword, o.DB}); got != "[a:26379 b:26380] [main ficha p@ss other 2]" {
		t.Error(got)
	}
	for _, bad := range []string{"redis-sentinel://a:26379", "redis-sentinel://?master=m", "redis-sentinel://a/x?master=m"} {
		if _, err := sentinelOptions(bad); err == nil {
			t.Errorf("%s was taken", bad)
		}
	}
}

func TestThePrivateRedisIsSharedAndPassesToWhoeverRemains(t *testing.T) {
	dir := filepath.Join(t.TempDir(), strings.Repeat("longer than a socket's path may be ", 4))
	open := func() *Queue {
		q, err := OpenQueue(t.Context(), "", dir, nil, slog.New(slog.DiscardHandler))
		if err != nil {
			t.Fatal(err)
		}
		return q
	}
	first, second := open(), open()
	defer second.Close()
	if first.redis.Set(t.Context(), "shared", "yes", 0); second.redis.Get(t.Context(), "shared").Val() != "yes" {
		t.Error("each has a Redis of its own")
	}
	first.Close()
	for giveUp := time.Now().Add(time.Minute); second.Ping(t.Context()) != nil; {
		if time.Now().After(giveUp) {
			t.Fatal("nobody took over")
		}
	}
}
