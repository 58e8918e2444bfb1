package civil

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"
)

func TestParseReadsDatesAsPeopleWriteThem(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1998-03-04": {
			"1998-03-04", "1998/03/04", "1998.3.4", "04/03/1998", "4/3/1998", "04-03-1998", "04.03.1998.", " 04 / 03 / 1998 ", "19980304", "04031998",
			"4 de março de 1998", "04/MAR/1998", "4 Mar 1998", "March 4th, 1998", "1998-Mar-04", "04/03/1998 00:00:00", "04/03/1998 23:59",
			"1998-03-04T00:00:00.000Z", "1998-03-04T03:00:00Z", "1998-03-04T00:00:00+09:00", "1998-03-04T15:30:00-0300",
		},
		"1998-05-01": {"1º de maio de 1998"},
		"2004-02-29": {"29/02/2004"},
		"2012-12-20": {"20122012", "20121220"},
		"1998-03":    {"03/1998", "3/1998", "1998-03", "março de 1998", "00/03/1998", "XX/03/1998", "1998-03-00", "19980300"},
		"1998":       {"1998", "00/00/1998", "??/??/1998", "19980000"},
	} {
		for _, text := range spellings {
			if got, err := Parse(text); err != nil || got.String() != want {
				t.Errorf("Parse(%q) = %v, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestParseRefusesWhatIsWrongOrAmbiguous(t *testing.T) {
	for want, spellings := range map[error][]string{
		ErrForm:    {"", "ontem", "35868", "199803", "14", "14/1998/03", "1/2/3/1998", "+1/03/1998", "14/ma/1998", "1998-03-14x", "889833600"},
		ErrYear:    {"14/03", "14/03/98", "0001-01-01", "14 de março"},
		ErrDay:     {"29/02/1900", "31/04/1998", "14/00/1998", "13/1998", "32/01/1998"},
		ErrSwapped: {"3/14/1998", "1998-14-03"},
		ErrZone:    {"1998-03-13T21:00:00-03:00", "1998-03-14T01:00:00Z", "1998-03-13T23:00:00Z"},
	} {
		for _, text := range spellings {
			if got, err := Parse(text); !errors.Is(err, want) {
				t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestEveryDaySurvivesEverySpelling(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		day := time.Date(1901, 1, 1+random.IntN(200*365), 0, 0, 0, 0, time.UTC)
		for _, layout := range []string{time.DateOnly, time.RFC3339, "2/1/2006", "02012006", "20060102", "2 Jan 2006", "January 2, 2006"} {
			if got, err := Parse(day.Format(layout)); err != nil || got != dateOn(day) {
				t.Fatalf("Parse(%q) = %v, %v", day.Format(layout), got, err)
			}
		}
	}
}

func TestAgesTurnOnTheAnniversary(t *testing.T) {
	leap := Date{2004, 2, 29}
	for on, want := range map[Date]int{{2005, 2, 28}: 0, {2005, 3, 1}: 1, {2008, 2, 28}: 3, {2008, 2, 29}: 4, leap: 0} {
		if got := leap.YearsUntil(on); got != want {
			t.Errorf("age on %v = %d, want %d", on, got, want)
		}
	}
}

func TestPartialDatesSpanTheirDays(t *testing.T) {
	for date, want := range map[Date]string{
		{2004, 0, 0}: "2004-01-01 2004-12-31 2004", {2004, 2, 0}: "2004-02-01 2004-02-29 02/2004", {2004, 2, 3}: "2004-02-03 2004-02-03 03/02/2004",
	} {
		if got := fmt.Sprint(date.Earliest(), " ", date.Latest(), " ", date.Brazilian()); got != want {
			t.Errorf("%v: %s, want %s", date, got, want)
		}
	}
}

func TestTheDayIsBrasilias(t *testing.T) {
	if got := Of(time.Date(2026, 1, 1, 2, 59, 0, 0, time.UTC)); got != (Date{2025, 12, 31}) {
		t.Errorf("got %v", got)
	}
	if day := (Date{2014, 10, 19}); Of(day.Start()) != day {
		t.Errorf("the day whose midnight São Paulo skipped became %v", Of(day.Start()))
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"1998-03-04T00:00:00-03:00", "1º de maio de 1998", "xx/03/1998", "04031998"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		date, err := Parse(text)
		if err != nil {
			return
		}
		if Of(date.Start()) != date.Earliest() {
			t.Fatalf("%v is not in the calendar", date)
		}
		for _, written := range []string{date.String(), date.Brazilian()} {
			if again, err := Parse(written); err != nil || again != date {
				t.Fatalf("%q reads back as %v, %v", written, again, err)
			}
		}
	})
}
