package workers

import (
	"time"

	"ficha/storage"
)

const (
	// pollInterval is how often an idle asynq server looks at its queues. Its default would add a second to every verdict.
	pollInterval = 20 * time.Millisecond
	wakeTimeout  = time.Second
	// redialPause slows the retries of asynq, which has no pause of its own while Redis is away.
	redialPause       = 100 * time.Millisecond
	redisStartTimeout = 20 * time.Second
	superviseInterval = 250 * time.Millisecond

	heartbeatInterval = storage.LeaseTime / 4
	sweepInterval     = time.Second
	// tidyInterval is how often orphan blobs and expired enrollments are looked for.
	tidyInterval = time.Minute
	jobTimeout   = 10 * time.Minute
	drainTimeout = 30 * time.Second

	// An enrollment is set aside after maxStrikes. A worker that dies with it costs one, and may not be its fault;
	// an analyser's crash on it costs crashStrikes; an outage costs none.
	maxStrikes   = 6
	crashStrikes = 2
	crashRest    = time.Second
	releasePause = 500 * time.Millisecond
	outageRest   = 2 * time.Second

	pushInterval   = 250 * time.Millisecond
	pushers        = 2
	firstPushRetry = time.Second
	lastPushRetry  = 10 * time.Minute
)
