package issuance

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
)

// The limits of MI-CIN rows 63, 77 and 79. Where it says KB, a size must hold for 1,000 and for 1,024 bytes.
const (
	printDPI                  = 300
	fingerDPI                 = 500
	fingerWidth, fingerHeight = 600, 640
	maxBase64                 = 500_000
)

// limit is what one delivered image must be. Zero means any.
type limit struct {
	format             capture.Format
	dpi                float64
	atLeast, exactly   image.Point
	minBytes, maxBytes int
	// pixels checks the colour model, and says what it wants.
	pixels func(data []byte) (bool, lang.Text)
}

var (
	// WSQ has no field for resolution, only an optional comment that encoders fill with defaults.
	unstatedDPI  = []float64{0, 72, 96, 255}
	base64Limit  = base64.StdEncoding.DecodedLen(maxBase64)
	fingerLimit  = limit{format: capture.WSQ, dpi: fingerDPI, exactly: image.Pt(fingerWidth, fingerHeight), maxBytes: base64Limit}
	printedPhoto = image.Pt(480, 640)
	limits       = map[string]limit{
		facePaperFile:      {format: capture.JPEG, dpi: printDPI, atLeast: printedPhoto, maxBytes: 200_000, pixels: inColour},
		faceCardFile:       {format: capture.JPEG, dpi: printDPI, atLeast: printedPhoto, maxBytes: 200_000, pixels: inGrey},
		faceDigitalFile:    {format: capture.JPEG, atLeast: image.Pt(250, 250), maxBytes: base64Limit, pixels: inColour},
		signaturePrintFile: {format: capture.PNG, dpi: printDPI, minBytes: 300 * 1024, maxBytes: 1024 * 1000},
		signatureSmallFile: {format: capture.PNG, exactly: image.Pt(285, 70), maxBytes: base64Limit, pixels: transparent},
	}
)

func inGrey(data []byte) (bool, lang.Text) {
	config, err := jpeg.DecodeConfig(bytes.NewReader(data))
	return err == nil && config.ColorModel == color.GrayModel, lang.T("grey", "em tons de cinza")
}

func inColour(data []byte) (bool, lang.Text) {
	grey, _ := inGrey(data)
	return !grey, lang.T("in colour", "colorida")
}

func transparent(data []byte) (bool, lang.Text) {
	img, err := png.Decode(bytes.NewReader(data))
	opaque, ok := img.(interface{ Opaque() bool })
	return err == nil && ok && !opaque.Opaque(), lang.T("on a transparent background", "com fundo transparente")
}

// broken returns what an image should be and is not.
func (l limit) broken(data []byte) (lang.Text, bool) {
	h, err := capture.Probe(data)
	switch {
	case err != nil || h.Format != l.format:
		return lang.Same(string(l.format)), true
	case len(data) < l.minBytes || len(data) > l.maxBytes:
		return lang.T("of %d to %d bytes, not %d", "de %d a %d bytes, e não %d").Fill(l.minBytes, l.maxBytes, len(data)), true
	case h.Width < l.atLeast.X || h.Height < l.atLeast.Y:
		return lang.T("at least %dx%d, not %dx%d", "de pelo menos %dx%d, e não %dx%d").Fill(l.atLeast.X, l.atLeast.Y, h.Width, h.Height), true
	case l.exactly != image.Point{} && image.Pt(h.Width, h.Height) != l.exactly:
		return lang.T("%dx%d, not %dx%d", "de %dx%d, e não %dx%d").Fill(l.exactly.X, l.exactly.Y, h.Width, h.Height), true
	case l.dpi != 0 && math.Abs(h.DPI-l.dpi) > l.dpi/100 && (h.Format != capture.WSQ || !slices.Contains(unstatedDPI, h.DPI)):
		return lang.T("at %.0f dpi, not %.0f", "de %.0f dpi, e não %.0f").Fill(l.dpi, h.DPI), true
	case l.pixels != nil:
		ok, want := l.pixels(data)
		return want, !ok
	}
	return lang.Text{}, false
}

// checkContents checks that the package has all that its record calls for, and each image within its limit.
func (f files) checkContents() (problems []Problem) {
	var rec struct {
		HasFingerprints   bool                  `json:"has_fingerprints"`
		Unavailable       []capture.Unavailable `json:"unavailable_fingers"`
		NoSignatureReason int                   `json:"no_signature_reason"`
	}
	if json.Unmarshal(f[recordFile], &rec) != nil {
		return []Problem{{recordFile, lang.T("It is missing or unreadable.", "Está ausente ou ilegível.")}}
	}
	required := []string{reportFile, facePaperFile, faceCardFile, faceDigitalFile, faceRecordFile, transactionFile, cardFile, proofFile}
	if rec.NoSignatureReason == 0 {
		required = append(required, signaturePrintFile, signatureSmallFile)
	}
	for p := capture.UnknownFinger; p <= capture.LastFinger; p++ {
		coded := slices.ContainsFunc(rec.Unavailable, func(u capture.Unavailable) bool { return u.Position == p })
		if _, present := f[fingerFile(p)]; present || rec.HasFingerprints && !coded && p != capture.UnknownFinger {
			required = append(required, fingerFile(p))
		}
	}
	for _, name := range required {
		if len(f[name]) == 0 {
			problems = append(problems, Problem{name, missing})
			continue
		}
		if l, limited := limitOf(name); limited {
			if want, broken := l.broken(f[name]); broken {
				problems = append(problems, Problem{name, lang.T("MI-CIN wants the image %v.", "O MI-CIN exige a imagem %v.").Fill(want)})
			}
		}
	}
	return problems
}

func limitOf(name string) (limit, bool) {
	if strings.HasSuffix(name, ".wsq") {
		return fingerLimit, true
	}
	l, limited := limits[name]
	return l, limited
}
