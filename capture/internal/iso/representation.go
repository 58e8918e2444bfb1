package iso

import (
	"bytes"
	"math"
)

// NoQuality stands for a score that was not reported or could not be computed.
const NoQuality = 254

const (
	maxScore     = 100
	timeBytes    = 9
	sensorBytes  = 5
	algorithmID  = 4
	certificate  = 3
	cmPerInch    = 2.54
	dpiRoundness = 50
)

// Score maps the codes for "not reported" and "failed" to NoQuality.
func Score(code int) int {
	if code < 0 || code > maxScore {
		return NoQuality
	}
	return code
}

// Representation reads what follows the length of a 2011 representation, and returns its first quality score.
func (r *Reader) Representation(certified bool) (quality int) {
	r.Skip(timeBytes + sensorBytes)
	quality = NoQuality
	for range r.Byte() {
		if score := Score(r.Uint(1)); quality == NoQuality {
			quality = score
		}
		r.Skip(algorithmID)
	}
	if certified {
		r.Skip(certificate * r.Uint(1))
	}
	return quality
}

// StartRepresentation is the inverse of Reader.Representation. It gives no capture time, sensor or certificate,
// and names no algorithm for the score, since ours has no registered identifier.
func StartRepresentation(quality int) []byte {
	body := append(bytes.Repeat([]byte{0xFF}, timeBytes), make([]byte, sensorBytes)...)
	if Score(quality) == NoQuality {
		return append(body, 0)
	}
	return Append(append(body, 1, byte(quality)), algorithmID, 0)
}

// PerCentimetre converts pixels per inch.
func PerCentimetre(dpi int) int { return int(math.Round(float64(dpi) / cmPerInch)) }

// PerInch converts pixels per centimetre, to the round figure that they stand for if there is one: 394 is 1000 dpi.
func PerInch(perCentimetre int) int {
	exact := float64(perCentimetre) * cmPerInch
	if round := int(math.Round(exact/dpiRoundness)) * dpiRoundness; PerCentimetre(round) == perCentimetre {
		return round
	}
	return int(math.Round(exact))
}

// Square reports whether a horizontal and a vertical resolution agree to within 2%.
func Square(x, y int) bool { return 50*(max(x, y)-min(x, y)) <= max(x, y) }
