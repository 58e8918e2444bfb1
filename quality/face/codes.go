package face

import (
	"slices"

	"ficha/quality"
)

// code names a kind of fault in a portrait.
type code string

const (
	notFound     code = "face.not_found"
	multiple     code = "face.multiple"
	tooSmall     code = "face.too_small"
	framing      code = "face.framing"
	yaw          code = "face.yaw"
	pitch        code = "face.pitch"
	roll         code = "face.roll"
	eyesClosed   code = "face.eyes_closed"
	gaze         code = "face.gaze"
	mouthOpen    code = "face.mouth_open"
	expression   code = "face.expression"
	blur         code = "face.blur"
	underexposed code = "face.underexposed"
	overexposed  code = "face.overexposed"
	lighting     code = "face.lighting"
	colour       code = "face.colour"
	background   code = "face.background"
	sunglasses   code = "face.sunglasses"
	glare        code = "face.glare"
	occlusion    code = "face.occlusion"
	headCovering code = "face.head_covering"
	redEye       code = "face.red_eye"
	compression  code = "face.compression"

	// turned is no fault: it tells that the photo came sideways or upside down and was put upright.
	turned code = "face.turned"
)

var allCodes = []code{
	notFound, multiple, tooSmall, framing, yaw, pitch, roll, eyesClosed, gaze, mouthOpen, expression, blur,
	underexposed, overexposed, lighting, colour, background, sunglasses, glare, occlusion, headCovering, redEye, compression,
}

func names(codes []code) (list []string) {
	for _, c := range codes {
		list = append(list, string(c))
	}
	return list
}

// What a person may be unable to help.
var (
	poseCodes = []code{yaw, pitch, roll}
	mienCodes = []code{eyesClosed, gaze, mouthOpen, expression}
	wornCodes = []code{sunglasses, occlusion}
)

// gravest returns the most that a fault may count against this applicant.
func (o Options) gravest(c code) quality.Severity {
	medical, religious := slices.Contains(o.Exceptions, "medical"), slices.Contains(o.Exceptions, "religious")
	pose, mien := slices.Contains(poseCodes, c), slices.Contains(mienCodes, c)
	switch {
	case mien && o.younger(o.Limits.InfantAge), c == headCovering && (medical || religious):
		return quality.Warning
	case (pose || mien) && (medical || o.younger(o.Limits.ToddlerAge)), medical && slices.Contains(wornCodes, c):
		return quality.Review
	}
	return quality.Error
}

// rank orders severities, from 0 for none.
func rank(s quality.Severity) int {
	return 1 + slices.Index([]quality.Severity{quality.Warning, quality.Review, quality.Error}, s)
}
