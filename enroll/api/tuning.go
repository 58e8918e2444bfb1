package api

import "time"

const (
	longestWait = time.Minute
	// reviewWait is how long a reviewer's acceptance waits for its package unless the request says otherwise.
	reviewWait = 10 * time.Second
	// pollInterval is how often a waiting request looks at the store, in case Redis lost the word.
	pollInterval = 500 * time.Millisecond
	pingTimeout  = 3 * time.Second

	// A client gets graceTime for a body in either direction, and a second more for each slowestBytesPerSecond moved.
	graceTime             = 15 * time.Second
	slowestBytesPerSecond = 8 << 10

	// maxBuffered bounds the request bodies that one node holds in memory together.
	maxBuffered  = 256 << 20
	maxJSONBytes = 64 << 10

	tokenBurstSeconds = 5
	// maxLimiters is how many callers are tracked before the idle ones are forgotten.
	maxLimiters = 50_000

	retrySoon, retryLater = 2 * time.Second, 30 * time.Second
	defaultFleetPeriod    = 24 * time.Hour
)
