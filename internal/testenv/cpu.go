package testenv

import (
	"syscall"
	"time"
)

// CPUTime returns the processor time that run costs this process and the children that it waits for.
// Benchmarks compare it with a peer's, since a busy machine disturbs it less than it does the clock.
func CPUTime(run func()) time.Duration {
	before := cpuSoFar()
	run()
	return cpuSoFar() - before
}

func cpuSoFar() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage) // It fails only for an unknown who.
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}
