package main

import (
	"runtime/debug"
	"sync/atomic"
	"syscall"
	"time"

	"ficha/internal/pdfscan"
)

const watchInterval = 20 * time.Millisecond

// limitMemory also forbids core files, which would hold the applicant's scan.
func limitMemory() error {
	debug.SetGCPercent(20)
	if err := syscall.Setrlimit(syscall.RLIMIT_CORE, &syscall.Rlimit{}); err != nil {
		return err
	}
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_DATA, &limit); err != nil {
		return err
	}
	limit.Cur = min(limit.Cur, pdfscan.MaxMemory)
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &limit)
}

// budget is the processor time that the process may use.
type budget struct{ allowed atomic.Int64 }

func (b *budget) grant(more time.Duration) { b.allowed.Add(int64(more)) }

// limitTime calls overrun once the budget is spent. A call into MuPDF cannot be interrupted, so overrun must exit.
func limitTime(first time.Duration, overrun func()) *budget {
	b := &budget{}
	b.grant(first)
	go func() {
		for range time.Tick(watchInterval) {
			var usage syscall.Rusage
			_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for an unknown who.
			if usage.Utime.Nano()+usage.Stime.Nano() > b.allowed.Load() {
				overrun()
			}
		}
	}()
	return b
}
