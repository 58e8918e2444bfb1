package capture

import "ficha/internal/lang"

// Size limits, checked before anything is allocated.
const (
	// MaxPixels is the largest image that is decoded.
	MaxPixels = 50_000_000
	// MaxBytes is the largest upload, and so the largest file.
	MaxBytes = 64 << 20
)

// Fault says what kind of thing is wrong with a file. Its value is the finding's code.
type Fault string

// The faults.
const (
	// Unreadable is an empty, truncated or corrupt file.
	Unreadable Fault = "file.unreadable"
	// Unsupported is a sound file of a kind that we do not read.
	Unsupported Fault = "file.unsupported"
	// TooLarge is a file over a size limit.
	TooLarge Fault = "file.too_large"
)

// Error blames a file. Any other error from this package blames the system.
type Error struct {
	Fault   Fault
	Message lang.Text
	Advice  lang.Text
}

func (e *Error) Error() string { return e.Text().EN }

// Text returns the cause and the remedy, in both languages.
func (e *Error) Text() lang.Text { return lang.Same("%v %v").Fill(e.Message, e.Advice) }
