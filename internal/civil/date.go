// Package civil holds calendar dates, which have no time of day and no time zone.
package civil

import (
	"cmp"
	"fmt"
	"time"
)

// Brasilia is Brazil's official time, which has had no summer time since 2019.
var Brasilia = time.FixedZone("BRT", -3*60*60)

// Date is a day. In a partial date, as some birth certificates give, Day or both Month and Day are zero.
// The zero Date is no date.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// Today returns the date in Brasília.
func Today() Date { return Of(time.Now()) }

// Of returns the date in Brasília at the instant t.
func Of(t time.Time) Date { return dateOn(t.In(Brasilia)) }

func dateOn(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

// IsZero reports whether d is no date.
func (d Date) IsZero() bool { return d == Date{} }

// Complete reports whether d has a day.
func (d Date) Complete() bool { return d.Day != 0 }

// Earliest returns the first day that a partial date may stand for.
func (d Date) Earliest() Date { return Date{d.Year, max(d.Month, time.January), max(d.Day, 1)} }

// Latest returns the last day that a partial date may stand for.
func (d Date) Latest() Date {
	month := cmp.Or(d.Month, time.December)
	return Date{d.Year, month, cmp.Or(d.Day, daysIn(d.Year, month))}
}

func daysIn(year int, month time.Month) int {
	return time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
}

// Compare orders two dates. A partial date sorts before the days that it may stand for.
func (d Date) Compare(other Date) int {
	return cmp.Or(cmp.Compare(d.Year, other.Year), cmp.Compare(d.Month, other.Month), cmp.Compare(d.Day, other.Day))
}

// Before reports whether d comes before other.
func (d Date) Before(other Date) bool { return d.Compare(other) < 0 }

// After reports whether d comes after other.
func (d Date) After(other Date) bool { return d.Compare(other) > 0 }

// AddYears returns an anniversary of a complete date.
// In a common year that of 29 February is 1 March (Lei 810/1949, art. 3; Código Civil, art. 132 §3).
func (d Date) AddYears(years int) Date {
	return dateOn(time.Date(d.Year+years, d.Month, d.Day, 0, 0, 0, 0, time.UTC))
}

// YearsUntil returns the whole years from a complete date to a later one: an age.
func (d Date) YearsUntil(later Date) int {
	years := later.Year - d.Year
	if d.AddYears(years).After(later) {
		years--
	}
	return years
}

// Start returns the first instant of the date in Brasília.
func (d Date) Start() time.Time {
	first := d.Earliest()
	return time.Date(first.Year, first.Month, first.Day, 0, 0, 0, 0, Brasilia)
}

// String returns the date as in ISO 8601: 1998-03-14, 1998-03 or 1998.
func (d Date) String() string { return d.format("%04[1]d-%02[2]d-%02[3]d", "%04[1]d-%02[2]d") }

// Brazilian returns the date as cards show it: 14/03/1998, 03/1998 or 1998.
func (d Date) Brazilian() string { return d.format("%02[3]d/%02[2]d/%04[1]d", "%02[2]d/%04[1]d") }

func (d Date) format(withDay, withMonth string) string {
	switch {
	case d.IsZero():
		return ""
	case d.Month == 0:
		return fmt.Sprintf("%04d", d.Year)
	case d.Day == 0:
		return fmt.Sprintf(withMonth, d.Year, d.Month)
	}
	return fmt.Sprintf(withDay, d.Year, d.Month, d.Day)
}

// MarshalText implements encoding.TextMarshaler.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler. Empty text is no date.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d = Date{}
	if len(text) > 0 {
		*d, err = Parse(string(text))
	}
	return err
}
