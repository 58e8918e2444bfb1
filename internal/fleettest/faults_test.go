//go:build fleet

package fleettest

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"ficha/internal/child"
)

func TestFleetLosesNothing(t *testing.T) {
	c := fleet(t)
	for range 2 {
		c.serve("--workers", "0", "--token-rate", "0")
		c.worker("--workers", "2")
	}
	newOrdeal(c).suffer(size(t, "FICHA_FAULT_ENROLLMENTS", 300),
		fault{"a worker is killed", killed(c.workers[0])},
		fault{"ficha-vision is killed", visionKilled(c.workers[1])},
		fault{"an API node is killed during an upload", apiKilled(sent)},
		fault{"an API node is killed and its answer lost", apiKilled(answered)},
		fault{"Redis is flushed", queueLost(func() { c.check(c.redisClient().FlushAll(t.Context()).Err()) })},
		fault{"Redis is restarted", func(w *wave) func() bool {
			defer c.redis.Start()
			const missed = "the queue missed an enrollment; the sweeper will add it"
			before := len(c.logged(missed))
			witness := queueLost(c.redis.Kill)(w)
			w.uploadTheRest()
			met := within(strikeWindow, func() bool { return len(c.logged(missed)) > before })
			return func() bool { return met && witness() }
		}},
		fault{"PostgreSQL is restarted", outage(c.postgres.Kill, c.postgres.Start)},
		fault{"MinIO is restarted", outage(c.minio.Kill, c.minio.Start)},
		fault{"MinIO is cut off", outage(func() { c.minio.Signal(syscall.SIGSTOP) }, func() { c.minio.Signal(syscall.SIGCONT) })},
		fault{"every node is killed", killed(c.nodes()...)},
	)
}

func TestFleetEmbeddedSurvivesSIGKILL(t *testing.T) {
	c := embedded(t, t.TempDir())
	server := c.serve("--workers", "2", "--token-rate", "0")
	newOrdeal(c).suffer(0,
		fault{"the server is killed", killed(server)},
		fault{"the server is killed during an upload", apiKilled(sent)},
		fault{"the server is killed and its answer lost", apiKilled(answered)},
		fault{"the private Redis is killed", queueLost(func() {
			for _, pid := range server.children("redis-server") {
				c.check(syscall.Kill(pid, syscall.SIGKILL))
			}
		})},
	)
}

func TestFleetEmbeddedSurvivesAFullDisk(t *testing.T) {
	disk := smallDisk(t)
	if disk == "" {
		return
	}
	c := embedded(t, filepath.Join(disk, "data"))
	server := c.serve("--workers", "2", "--token-rate", "0")
	filler := filepath.Join(disk, "filler")
	fill, free := func() { fillDisk(t, filler) }, func() { c.check(os.Remove(filler)) }
	newOrdeal(c).suffer(0,
		fault{"the disk fills", outage(fill, free)},
		fault{"the server is killed on a full disk", outage(fill, func() {
			server.kill()
			free()
			server.args = append(server.args, "--min-free-mib", "0")
			server.start()
		})},
		fault{"the disk fills with no guard on uploads", outage(fill, free)},
	)
}

// killed has met work if an enrollment that was in hand had to be queued again.
func killed(nodes ...*node) func(*wave) func() bool {
	return func(w *wave) func() bool {
		w.uploadTheRest()
		held := w.column(`SELECT id FROM jobs WHERE lease NOT IN ('', 'resting')`)
		for _, n := range nodes {
			n.kill()
		}
		for _, n := range nodes {
			n.start()
		}
		return w.anyQueuedAgain(held)
	}
}

func (c *cluster) anyQueuedAgain(ids []string) func() bool {
	return func() bool {
		return slices.ContainsFunc(c.logged("queued again"), func(line logLine) bool { return slices.Contains(ids, line.Enrollment) })
	}
}

// visionKilled kills a child that is computing, which it does only for a request. That must cost a retry and a new child.
func visionKilled(worker *node) func(*wave) func() bool {
	return func(w *wave) func() bool {
		w.uploadTheRest()
		children := worker.children("ficha-vision")
		looks := map[int]int{}
		met := within(strikeWindow, func() bool {
			for _, pid := range children {
				if looks[pid]++; !computing(pid) {
					looks[pid] = 0
				} else if looks[pid] == 3 {
					return syscall.Kill(pid, syscall.SIGKILL) == nil
				}
			}
			return false
		})
		return func() bool {
			return met && slices.ContainsFunc(worker.children("ficha-vision"), func(pid int) bool { return !slices.Contains(children, pid) })
		}
	}
}

func computing(pid int) bool {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/stat", pid))
	return slices.ContainsFunc(threads, func(path string) bool {
		_, _, fields := readStat(path)
		return fields != nil && fields[statState] == "R"
	})
}

// apiKilled kills the node of the first upload to reach a stage. At answered the upload is stored, and its kiosk never learns so.
func apiKilled(at stage) func(*wave) func() bool {
	return func(w *wave) func() bool {
		broken, victim := w.balancer.broken.Load(), make(chan *node, 1)
		var tripped atomic.Bool
		w.balancer.tripwire.Store(new(func(n *node, s stage) error {
			if s != at || tripped.Swap(true) {
				return nil
			}
			n.kill()
			victim <- n
			return io.ErrUnexpectedEOF
		}))
		w.uploadTheRest()
		w.await("an upload", func() bool { return len(victim) > 0 })
		(<-victim).start()
		return func() bool { return w.balancer.broken.Load() > broken }
	}
}

// queueLost has met work if an enrollment that was waiting in Redis had to be queued again.
func queueLost(lose func()) func(*wave) func() bool {
	return func(w *wave) func() bool {
		lose()
		return w.anyQueuedAgain(w.column(`SELECT id FROM jobs WHERE lease = ''`))
	}
}

// outage lasts until a job in hand has failed and an upload has been turned away.
func outage(begin, end func()) func(*wave) func() bool {
	return func(w *wave) func() bool {
		failed, turnedAway := len(w.logged("checking failed")), w.balancer.turnedAway.Load()
		w.stalled(begin)
		w.uploadTheRest()
		met := within(strikeWindow, func() bool {
			return w.balancer.turnedAway.Load() > turnedAway && len(w.logged("checking failed")) > failed
		})
		end()
		return func() bool { return met }
	}
}

// smallDisk mounts a tmpfs that only this test sees. For that it runs the test again in a mount namespace of its own,
// and then returns "" here.
func smallDisk(t *testing.T) string {
	const variable, options, refused = "FICHA_TEST_MOUNT", "size=512m,mode=700", "mounting is not allowed here"
	if dir := os.Getenv(variable); dir != "" {
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, options); err != nil {
			t.Skipf("%s: %v", refused, err)
		}
		return dir
	}
	var printed strings.Builder
	cmd := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), variable+"="+t.TempDir()), &printed, &printed
	cmd.SysProcAttr = &syscall.SysProcAttr{Unshareflags: syscall.CLONE_NEWNS}
	if os.Geteuid() != 0 {
		cmd.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER
		cmd.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}
		cmd.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}}
	}
	if err := child.Start(cmd); err != nil {
		t.Skipf("full-disk test skipped: %s: %v", refused, err)
	}
	switch err := cmd.Wait(); {
	case err != nil:
		t.Fatalf("%v\n%s", err, &printed)
	case strings.Contains(printed.String(), refused):
		t.Skipf("full-disk test skipped:\n%s", &printed)
	}
	t.Logf("in its own namespace:\n%s", &printed)
	return ""
}

func fillDisk(t *testing.T, path string) {
	f, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	// Smaller and smaller pieces, down to the last page.
	var end int64
	for piece := int64(256 << 20); piece >= int64(os.Getpagesize()); {
		switch err := syscall.Fallocate(int(f.Fd()), 0, end, piece); {
		case err == nil:
			end += piece
		case errors.Is(err, syscall.ENOSPC):
			piece /= 2
		case !errors.Is(err, syscall.EINTR):
			t.Fatal(err)
		}
	}
}
