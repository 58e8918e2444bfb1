// Package span reads lengths of time as operators write them.
package span

import (
	"strconv"
	"strings"
	"time"

	"ficha/internal/lang"
)

// Help says what Parse takes.
var Help = lang.T("give a length of time such as 10s, 5m, 24h or 90d", "informe uma duração como 10s, 5m, 24h ou 90d")

const (
	day     = 24 * time.Hour
	longest = 200 * 365 * day
)

// Parse reads what time.ParseDuration does, whole days as in "90d", and a bare number as seconds.
func Parse(text string) (time.Duration, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	digits, inDays := strings.CutSuffix(text, "d")
	d, err := time.ParseDuration(text)
	if n, notWhole := strconv.ParseUint(digits, 10, 32); notWhole == nil && !inDays {
		d, err = time.Duration(n)*time.Second, nil
	} else if notWhole == nil && time.Duration(n) <= longest/day {
		d, err = time.Duration(n)*day, nil
	}
	if err != nil || d < 0 {
		return 0, lang.Errorf("%v", "%v", Help)
	}
	return d, nil
}

// Flag is a length of time on the command line. It needs its unit, since a retention of 30 would be half a minute.
type Flag time.Duration

// UnmarshalText implements encoding.TextUnmarshaler.
func (f *Flag) UnmarshalText(text []byte) error {
	d, err := Parse(string(text))
	if _, hasUnit := strconv.Atoi(strings.TrimSpace(string(text))); hasUnit == nil && d != 0 {
		return lang.Errorf("%v", "%v", Help)
	}
	*f = Flag(d)
	return err
}
