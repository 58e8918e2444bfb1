package capture

import "testing"

func TestFingerCodesAsPeopleTypeThem(t *testing.T) {
	for typed, want := range map[string]string{
		"3XX": "3XX", "10up": "10UP", " 3 xx ": "3XX", "03-XX": "3XX", "7:\u00a0UP": "7UP",
		"0XX": "", "11XX": "", "XX": "", "3": "", "3SR": "", "-3XX": "", "+3XX": "", "259XX": "",
	} {
		got, err := ParseUnavailable(typed)
		if (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%q: got %v (%v), want %q", typed, got, err, want)
		}
	}
}

func TestEveryPositionRoundTripsThroughItsSlot(t *testing.T) {
	for p := UnknownFinger; p <= LastFinger; p++ {
		if got, ok := p.Slot().Finger(); !ok || got != p {
			t.Errorf("%s gave %d, %v", p.Slot(), got, ok)
		}
	}
	for _, slot := range []Slot{Face, "finger-11", "3"} {
		if _, ok := slot.Finger(); ok {
			t.Errorf("%s is taken for a finger", slot)
		}
	}
}

func FuzzParseUnavailable(f *testing.F) {
	f.Add("10 up")
	f.Fuzz(func(t *testing.T, typed string) {
		if code, err := ParseUnavailable(typed); err == nil {
			if again, err := ParseUnavailable(code.String()); err != nil || again != code {
				t.Errorf("%q gave %v, which reads as %v (%v)", typed, code, again, err)
			}
		}
	})
}
