package enroll

import "time"

// Role is what a token may do. An admin may do what any role may.
type Role string

// The roles.
const (
	Kiosk    Role = "kiosk"
	Reviewer Role = "reviewer"
	Issuer   Role = "issuer"
	Admin    Role = "admin"
)

// Actor is who asks for something, as the audit log names them.
type Actor struct {
	Name string `json:"name"`
	Role Role   `json:"role" enum:"kiosk,reviewer,issuer,admin"`
}

// Query selects enrollments, oldest first. Empty fields select all.
type Query struct {
	Kiosk  string
	Status Status
	Cursor string
	Limit  int
}

// Event is one entry of the audit log.
type Event struct {
	Seq    int64     `json:"seq"`
	At     time.Time `json:"at"`
	Actor  string    `json:"actor"`
	Action string    `json:"action"`
	// Subject is the ID of the enrollment, card or token, if the event has one.
	Subject string `json:"subject,omitempty"`
	Detail  string `json:"detail,omitempty"`
	// Note is a person's reason. It is encrypted with the enrollment's key, and so erased with it.
	Note string `json:"note,omitempty"`
}

// Backlog counts the work that waits.
type Backlog struct {
	Checking      int     `json:"checking"`
	Batch         int     `json:"batch"`
	Review        int     `json:"review"`
	Failed        int     `json:"failed"`
	OpenHandoffs  int     `json:"open_handoffs"`
	OldestSeconds float64 `json:"oldest_seconds"`
}

// Tally counts the verdicts on one kiosk's revisions.
type Tally struct {
	Kiosk    string         `json:"kiosk"`
	Verdicts map[Status]int `json:"verdicts"`
	// Causes counts the revisions that had an error or a call for review, or a try discarded for one, by its code.
	Causes map[string]int `json:"causes"`
	// Waits counts verdicts by the time from upload: each key is the upper bound of a bucket, in milliseconds.
	Waits       map[int]int `json:"waits_ms"`
	TotalWaitMS int64       `json:"total_wait_ms"`
}
