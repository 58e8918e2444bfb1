package enroll

import (
	"runtime"
	"sync"
)

// cores lets as many analyses run as there are cores, across all enrollments, which bounds their memory too.
var cores = make(chan struct{}, runtime.GOMAXPROCS(0))

// onFreeCores returns work's result for each item. The items start in order, each as a core comes free.
func onFreeCores[T, R any](items []T, work func(T) R) []R {
	results, panics := make([]R, len(items)), make([]any, len(items))
	var running sync.WaitGroup
	for i, item := range items {
		cores <- struct{}{}
		running.Go(func() {
			defer func() { panics[i] = recover(); <-cores }()
			results[i] = work(item)
		})
	}
	running.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause) // In the caller's goroutine, where it costs one enrollment and not the process.
		}
	}
	return results
}
