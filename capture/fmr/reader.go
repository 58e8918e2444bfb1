package fmr

import (
	"bytes"
	"slices"

	"ficha/capture/internal/iso"
	"ficha/internal/lang"
)

// lengthSlack is how far the declared length may be from the true one: the standards' own worked examples miscount.
const lengthSlack = 2

// edition is one layout. Several share a version field, so each is tried until one accounts for the declared length.
type edition struct {
	name, version string
	read          func(*iso.Reader) (declared int, views []View)
}

var editions = []edition{
	{"ISO/IEC 19794-2:2011", version2011, readISO2011},
	{"ISO/IEC 19794-2:2005", " 20\x00", readISO2005},
	{"INCITS 378-2004", " 20\x00", readINCITS2004},
	{"INCITS 378-2004", "020\x00", readINCITS2004},
	{"INCITS 378-2009", "030\x00", readINCITS2009(3)},
	{"INCITS 378-2009/AM 1", "035\x00", readINCITS2009(3)},
	{"INCITS 378, 2007 draft", "030\x00", readINCITS2009(2)},
}

// Is reports whether data starts as a minutiae record does.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(magic)) }

// Decode reads a record of any edition. It skips extended data (ridge counts, cores and deltas) and padding.
// The error for an unknown edition matches errors.ErrUnsupported.
func Decode(data []byte) (Record, error) {
	if !Is(data) || len(data) < header2011 {
		return Record{}, lang.Errorf("this is not a finger minutiae record", "isto não é um registro de minúcias")
	}
	version := string(data[4:8])
	err := iso.Unsupported("minutiae records of version %q are not read", "registros de minúcias da versão %q não são lidos", version)
	// The slack can stand in only for extended data, which ends every view and is skipped.
	padded := slices.Concat(data, make([]byte, lengthSlack))
	for _, e := range editions {
		if e.version != version {
			continue
		}
		r := iso.NewReader(padded[8:])
		declared, views := e.read(r)
		used := len(padded) - r.Len()
		if !r.Short() && declared <= len(data) && max(declared-used, used-declared) <= lengthSlack {
			return Record{Standard: e.name, Views: views}, nil
		}
		err = iso.Truncated()
	}
	return Record{}, err
}

func readISO2011(r *iso.Reader) (declared int, views []View) {
	declared = r.Uint(4)
	count, certified := r.Uint(2), r.Byte() == 1
	if count > maxViews {
		return 0, nil
	}
	for range count {
		body := r.Block()
		v := View{Quality: body.Representation(certified), Position: body.Byte()}
		body.Skip(1) // view number
		v.readResolution(body)
		v.Impression, v.Width, v.Height = body.Byte(), body.Uint(2), body.Uint(2)
		size := int(body.Byte() >> 4)
		v.readMinutiae(body, size, isoAngle)
		if body.Short() || size != minutiaBytes && size != minutiaBytes-1 {
			return 0, nil
		}
		views = append(views, v)
	}
	return declared, views
}

func readISO2005(r *iso.Reader) (declared int, views []View) {
	declared = r.Uint(4)
	return declared, readSameSizeViews(r, isoAngle)
}

func readINCITS2004(r *iso.Reader) (declared int, views []View) {
	if declared = r.Uint(2); declared == 0 {
		declared = r.Uint(4)
	}
	r.Skip(4) // product
	return declared, readSameSizeViews(r, incitsAngle)
}

// readSameSizeViews reads the editions that state size and resolution once for all views.
func readSameSizeViews(r *iso.Reader, angle func(uint8) uint8) (views []View) {
	r.Skip(2) // sensor
	v := View{Width: r.Uint(2), Height: r.Uint(2)}
	v.readResolution(r)
	count := r.Byte()
	r.Skip(1)
	for range count {
		v.Position, v.Impression, v.Quality = r.Byte(), r.Byte()&0x0F, iso.Score(r.Uint(1))
		v.readMinutiae(r, minutiaBytes, angle)
		views = append(views, v)
	}
	return views
}

func readINCITS2009(sensorBytes int) func(*iso.Reader) (int, []View) {
	return func(r *iso.Reader) (declared int, views []View) {
		declared = r.Uint(4)
		r.Skip(4 + sensorBytes) // product and sensor
		count := r.Byte()
		r.Skip(1)
		for range count {
			v := View{Position: r.Byte()}
			r.Skip(1) // view number
			v.Impression, v.Quality = r.Byte(), iso.Score(r.Uint(1))
			r.Skip(4) // quality algorithm
			v.Width, v.Height = r.Uint(2), r.Uint(2)
			v.readResolution(r)
			v.readMinutiae(r, minutiaBytes, incitsAngle)
			views = append(views, v)
		}
		return declared, views
	}
}

func (v *View) readResolution(r *iso.Reader) {
	v.DPI = iso.PerInch(r.Uint(2))
	if vertical := iso.PerInch(r.Uint(2)); vertical != v.DPI {
		v.VerticalDPI = vertical
	}
}

// readMinutiae reads the count, the minutiae and the extended data that end a view in every edition.
func (v *View) readMinutiae(r *iso.Reader, size int, angle func(uint8) uint8) {
	v.Minutiae = nil
	for left := r.Byte(); left > 0 && !r.Short(); left-- {
		x, y := r.Uint(2), r.Uint(2)
		m := Minutia{X: x & coordinateMax, Y: y & coordinateMax, Angle: angle(r.Byte()), Quality: NoQuality}
		if t := Type(x >> typeShift); t <= Bifurcation {
			m.Type = t
		}
		if size == minutiaBytes {
			m.Quality = uint8(iso.Score(r.Uint(1)))
		}
		v.Minutiae = append(v.Minutiae, m)
	}
	r.Skip(r.Uint(2))
}

func isoAngle(code uint8) uint8 { return code }

// incitsAngle converts steps of two degrees.
func incitsAngle(code uint8) uint8 { return uint8((int(code)*256 + 90) / 180) }
