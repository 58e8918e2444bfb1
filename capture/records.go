package capture

import (
	"slices"

	"ficha/capture/facerecord"
	"ficha/capture/fir"
)

// unwrap returns the one or more pictures in a record or a plain image file.
func unwrap(data []byte, format Format) ([]Picture, error) {
	switch format {
	case FingerRecord:
		return fingerPictures(data)
	case FaceRecord:
		record, err := facerecord.Decode(data)
		if err != nil {
			return nil, blame(format, err)
		}
		return withHeaders([]Picture{{Data: record.Image, Slot: Face}})
	}
	return withHeaders([]Picture{{Data: data}})
}

// withHeaders checks every picture, and fills in its header.
func withHeaders(pictures []Picture) ([]Picture, error) {
	for i, p := range pictures {
		h, err := readHeader(p.Data)
		if err != nil {
			return nil, err
		}
		if p.DPI > 0 {
			h.DPI = p.DPI
		}
		pictures[i].Header = h
	}
	return pictures, nil
}

// fingerPictures keeps the best view of each position.
func fingerPictures(data []byte) ([]Picture, error) {
	record, err := fir.Decode(data)
	if err != nil {
		return nil, blame(FingerRecord, err)
	}
	var best []fir.Image
	for _, view := range record.Images {
		i := slices.IndexFunc(best, func(b fir.Image) bool { return b.Position == view.Position })
		if i < 0 {
			best = append(best, view)
		} else if view.Quality != fir.NoQuality && (best[i].Quality == fir.NoQuality || view.Quality > best[i].Quality) {
			best[i] = view
		}
	}
	pictures := make([]Picture, len(best))
	for i, view := range best {
		pictures[i] = Picture{RecordDPI: float64(view.DPI), Slot: slotOfCode(view.Position)}
		if pictures[i].Data, err = view.File(); err != nil {
			return nil, blame(FingerRecord, err)
		}
	}
	return withHeaders(pictures)
}

// slotOfCode reads a position of ISO/IEC 19794-4.
func slotOfCode(code uint8) Slot {
	if p := Position(code); p >= FirstFinger && p <= LastFinger {
		return p.Slot()
	}
	return map[uint8]Slot{13: SlapRight, 14: SlapLeft, 15: SlapThumbs}[code]
}
