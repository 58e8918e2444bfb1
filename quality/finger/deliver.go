package finger

import (
	"fmt"

	"ficha/capture"
	"ficha/capture/wsq"
	"ficha/internal/lang"
	"ficha/quality"
	"ficha/quality/finger/internal/picture"
	"ficha/quality/finger/internal/survey"
)

// blank reports whether there is nothing to keep. A worn or wet finger, or what is left of an amputated one, need not show ridges.
func (s *scan) blank(o Options) bool {
	return !s.hasRidges() && s.print.Mark == survey.NoMark && (!o.Partial || s.print.Featureless)
}

func (s *scan) deliverable(o Options) bool {
	resolution, _ := s.resolutionFinding(o)
	return !s.blank(o) && resolution.Severity != quality.Error
}

// deliver returns the WSQ and what it decodes to.
func (s *scan) deliver() ([]byte, view, error) {
	if s.conforms() {
		return s.source.Data, s.view, nil
	}
	data, err := wsq.Encode(picture.Frame(s.Gray, deliveredSize, s.print.Centre), wsq.Options{BitRate: bitRate, PPI: deliveredDPI})
	if err != nil {
		return nil, view{}, fmt.Errorf("compressing a print: %w", err)
	}
	if len(data) > maxDeliveredBytes {
		return nil, view{}, fmt.Errorf("compressing a print gave %d bytes, over the limit of %d", len(data), maxDeliveredBytes)
	}
	img, _, err := wsq.Decode(data)
	if err != nil {
		return nil, view{}, fmt.Errorf("reading back a compressed print: %w", err)
	}
	return data, viewOf(img), nil
}

// conforms reports whether the file is a WSQ that holds these very pixels, within every limit, and names no other resolution.
func (s *scan) conforms() bool {
	file, dpi := s.source, meaning(fileDPI(s.source))
	return file.Format == capture.WSQ && len(file.Data) > 0 && len(file.Data) <= maxDeliveredBytes &&
		file.Width == deliveredWidth && file.Height == deliveredHeight && s.Rect.Size() == deliveredSize &&
		s.shrunkFrom == 0 && !s.inverted && (dpi == 0 || dpi == deliveredDPI)
}

// adaptations lists the ways in which the capture misses MI-CIN and can be mended.
func (s *scan) adaptations(o Options) (findings []quality.Finding) {
	severity, remedy := quality.Warning, adapted
	if o.Strict {
		severity, remedy = quality.Error, notAdapted
	}
	add := func(f quality.Finding) {
		f.Message = lang.Same("%v %v").Fill(f.Message, remedy)
		findings = append(findings, f)
	}
	switch exactly := lang.Same("500 dpi"); {
	case s.shrunkFrom > 0 && s.statedDPI > 0:
		add(statedTooFine.finding(severity, s.shrunkFrom).Against(s.shrunkFrom, exactly))
	case s.shrunkFrom > 0:
		add(seemsTooFine.finding(severity, s.shrunkFrom).Against(s.shrunkFrom, exactly))
	}
	if s.inverted {
		add(whiteOnBlack.finding(severity))
	}
	if len(s.source.Data) == 0 {
		return findings // A cut-out has no size or format that anyone chose.
	}
	if s.Rect.Size() != deliveredSize {
		add(wrongSize.finding(severity, s.Rect.Dx(), s.Rect.Dy()))
	}
	switch file := s.source; {
	case !o.Strict: // Saving pixels in another format alters nothing.
	case file.Format != capture.WSQ && file.Format != capture.PNG && file.Format != capture.JPEG:
		add(wrongFormat.finding(severity))
	case len(file.Data) > maxDeliveredBytes:
		add(tooManyBytes.finding(severity).Against(float64(len(file.Data)), atMost(maxDeliveredBytes, "bytes")))
	}
	return findings
}
