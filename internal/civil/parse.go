package civil

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"ficha/internal/lang"
)

// The errors of Parse. None repeats the text, which may be personal.
var (
	ErrForm = lang.Errorf("it is not written as a date", "não está escrito como data")
	ErrYear = lang.Errorf("it has no year of four digits", "não tem ano de quatro dígitos")
	ErrDay  = lang.Errorf("the calendar has no such day", "o calendário não tem esse dia")
	// ErrSwapped is refused although it has one reading, because other dates from the same source would be misread.
	ErrSwapped = lang.Errorf("its day and month seem to be swapped, and so may those of the other dates", "o dia e o mês parecem trocados, e os das outras datas também podem estar")
	ErrZone    = lang.Errorf("its time of day leaves the day in doubt between time zones", "o horário deixa o dia em dúvida entre fusos")
)

var (
	timeOfDay   = regexp.MustCompile(`(?:t|,? )(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?$`)
	ordinal     = regexp.MustCompile(`(\d)(?:[º°o]|st|nd|rd|th)([ /.,-])`)
	unknownPart = regexp.MustCompile(`^(00?|xx|\?\?|__|\*\*)$`)
	monthNames  = [...]string{
		"janeiro january", "fevereiro february", "março marco march", "abril april", "maio may", "junho june",
		"julho july", "agosto august", "setembro september", "outubro october", "novembro november", "dezembro december",
	}
)

const (
	yearDigits    = 4
	compactDigits = 8
	firstYear     = 1000
	longestMonth  = 31
	// summerOffset is the nearest to UTC that midnight in Brasília has been.
	summerOffset = 2 * time.Hour
	// europeanMidnight is the earliest time in UTC at which the next day begins in western and central Europe.
	europeanMidnight = 22 * time.Hour
)

// Parse reads a date as people write it: year first or day first, with any separator or none, with the month as a number
// or a name, and with or without a time of day. A month and year, or a year alone, gives a partial date.
// Numbers are never read month first, and a year of two digits is refused.
func Parse(text string) (Date, error) {
	text = strings.ToLower(strings.Join(strings.Fields(text), " "))
	clock := timeOfDay.FindStringSubmatch(text)
	if clock != nil {
		text = strings.TrimSuffix(text, clock[0])
	}
	year, month, day, err := arrange(splitParts(text))
	if err != nil {
		return Date{}, err
	}
	date, err := assemble(year, month, day)
	if err == nil && clock != nil && zoneMovesDay(clock[1], clock[2], clock[3]) {
		return Date{}, ErrZone
	}
	return date, err
}

func splitParts(text string) []string {
	parts := strings.FieldsFunc(ordinal.ReplaceAllString(text, "$1$2"), func(r rune) bool { return strings.ContainsRune(` /.,-\`, r) })
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "de" || part == "of" })
	if len(parts) != 1 || len(parts[0]) != compactDigits || !numeric(parts[0]) {
		return parts
	}
	// The third pair of digits is a month in AAAAMMDD and a century in DDMMAAAA, so the two cannot be confused.
	digits := parts[0]
	if digits[4:6] <= "12" {
		return []string{digits[:4], digits[4:6], digits[6:]}
	}
	return []string{digits[:2], digits[2:4], digits[4:]}
}

// arrange tells the parts apart by where the year stands.
func arrange(parts []string) (year, month, day string, err error) {
	at := slices.IndexFunc(parts, func(part string) bool { return len(part) == yearDigits && numeric(part) })
	switch {
	case len(parts) == 0 || len(parts) > 3:
		return "", "", "", ErrForm
	case at < 0 && len(parts) > 1:
		return "", "", "", ErrYear
	case at < 0:
		return "", "", "", ErrForm
	case at == len(parts)-1:
		slices.Reverse(parts)
	case at != 0:
		return "", "", "", ErrForm
	}
	parts = append(parts, "0", "0")
	if monthNamed(parts[2]) != 0 {
		return parts[0], parts[2], parts[1], nil
	}
	return parts[0], parts[1], parts[2], nil
}

func assemble(year, month, day string) (Date, error) {
	y, _ := strconv.Atoi(year)
	m, monthOK := smallNumber(month)
	if !monthOK {
		m = monthNamed(month)
	}
	d, dayOK := smallNumber(day)
	switch {
	case y < firstYear:
		return Date{}, ErrYear
	case !dayOK || !monthOK && m == 0:
		return Date{}, ErrForm
	case m > int(time.December) && m <= longestMonth && d > 0 && d <= int(time.December):
		return Date{}, ErrSwapped
	case m > int(time.December) || m == 0 && d != 0 || d > daysIn(y, time.Month(m)):
		return Date{}, ErrDay
	}
	return Date{y, time.Month(m), d}, nil
}

// smallNumber reads a day or a month, and gives zero for the marks that stand for an unknown one.
func smallNumber(part string) (int, bool) {
	if unknownPart.MatchString(part) {
		return 0, true
	}
	n, err := strconv.Atoi(part)
	if err != nil || len(part) > 2 || !numeric(part) {
		return 0, false
	}
	return n, true
}

func monthNamed(word string) int {
	const shortest = 3
	for i, names := range monthNames {
		if len(word) >= shortest && strings.Contains(" "+names, " "+word) {
			return i + 1
		}
	}
	return 0
}

func numeric(s string) bool { return strings.Trim(s, "0123456789") == "" }

// zoneMovesDay reports whether a timestamp may be another day's midnight, moved by a change of zone.
func zoneMovesDay(hour, minute, zone string) bool {
	clock, _ := time.ParseDuration(hour + "h" + minute + "m")
	if zone == "" || clock == 0 {
		return false
	}
	var offset time.Duration
	if zone[0] == '+' || zone[0] == '-' {
		offset, _ = time.ParseDuration(zone[:3] + "h0" + strings.TrimPrefix(zone[3:], ":") + "m")
	}
	utc := clock - offset
	return utc < summerOffset || utc >= 24*time.Hour || offset == 0 && clock >= europeanMidnight
}
