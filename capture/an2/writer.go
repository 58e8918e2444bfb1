package an2

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"image/jpeg"
	"image/png"
	"slices"
	"strconv"
	"strings"

	"ficha/capture"
	"ficha/internal/lang"
)

// version is ANSI/NIST-ITL 1-2011, the first that lets a Type-14 record give a code and no image.
const version = "0500"

// Encode writes Type-1, Type-2, a Type-10 for the face and a Type-14 for each print and each finger with only a code.
// Images must be WSQ, JPEG, JPEG 2000 or PNG. The same input gives the same bytes.
func Encode(t *Transaction, mapping Mapping) ([]byte, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	mapping = mapping.orDefault()
	text, err := mapping.write(t.Fields)
	if err != nil {
		return nil, err
	}
	images, err := t.imageRecords()
	if err != nil {
		return nil, err
	}
	records := append([]record{text}, images...)
	out := t.header(mapping, records).appendTo(nil)
	for idc, r := range records {
		r.fields[fieldIDC] = fmt.Sprintf("%02d", idc)
		out = r.appendTo(out)
	}
	return out, nil
}

func (t *Transaction) validate() error {
	if !printableASCII(t.ID) || !printableASCII(t.Origin) || !printableASCII(t.Destination) || t.Date.IsZero() {
		return lang.Errorf("a transaction needs a date, and an ID, origin and destination in plain ASCII",
			"uma transação precisa de data, e de identificador, origem e destino em ASCII simples")
	}
	for slot := range t.Captures {
		if !Holds(slot) || !slices.Contains(capture.Slots(), slot) {
			return lang.Errorf("a transaction has no place for %s", "uma transação não tem lugar para %s", slot)
		}
	}
	for _, code := range t.Unavailable {
		if _, err := capture.ParseUnavailable(code.String()); err != nil {
			return err
		}
	}
	return nil
}

func printableASCII(s string) bool {
	return strings.TrimSpace(s) != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' })
}

func (t *Transaction) header(mapping Mapping, records []record) record {
	content := "1" + endOfItem + strconv.Itoa(len(records))
	for idc, r := range records {
		content += fmt.Sprintf("%s%d%s%02d", endOfSubfield, r.kind, endOfItem, idc)
	}
	fields := map[int]string{
		fieldVersion: version, fieldContent: content, fieldKind: mapping.kind, fieldDate: t.Date.Format(dateLayout),
		fieldDestination: t.Destination, fieldOrigin: t.Origin, fieldID: t.ID, fieldScanned: "00.00", fieldTransmitted: "00.00",
	}
	if mapping.domain != "" {
		fields[fieldDomain] = mapping.domain + endOfItem + mapping.domainVersion
	}
	if mapping.declareUTF8 {
		fields[fieldCharset] = "3" + endOfItem + "UTF-8" + endOfItem + "4.0"
	}
	return record{kind: typeHeader, fields: fields}
}

func (t *Transaction) imageRecords() (records []record, err error) {
	codes := t.codesBySlot()
	for _, slot := range capture.Slots() {
		img, captured := t.Captures[slot]
		if !captured && codes[slot] == nil {
			continue
		}
		r := record{kind: typePhoto, fields: map[int]string{fieldSubject: "FACE", fieldProfile: "0"}}
		if slot != capture.Face {
			r = fingerRecord(slot, img.Impression, codes[slot])
		}
		r.fields[fieldSource], r.fields[fieldCaptured] = t.Origin, t.Date.Format(dateLayout)
		if captured {
			if err := r.setImage(img); err != nil {
				return nil, fmt.Errorf("%s: %w", slot, err)
			}
		}
		records = append(records, r)
	}
	return records, nil
}

// codesBySlot puts each code with the images that should show its finger, or else in the finger's own record.
func (t *Transaction) codesBySlot() map[capture.Slot][]string {
	codes := map[capture.Slot][]string{}
	for _, code := range inFingerOrder(t.Unavailable) {
		var slots []capture.Slot
		for slot := range t.Captures {
			if slot == code.Position.Slot() || slices.Contains(slot.Slap(), code.Position) {
				slots = append(slots, slot)
			}
		}
		if slots == nil {
			slots = []capture.Slot{code.Position.Slot()}
		}
		for _, slot := range slots {
			codes[slot] = append(codes[slot], fmt.Sprintf("%d%s%s", code.Position, endOfItem, code.Reason))
		}
	}
	return codes
}

func fingerRecord(slot capture.Slot, impression uint8, codes []string) record {
	finger, _ := slot.Finger()
	fields := map[int]string{
		fieldImpression: strconv.Itoa(int(impression)), fieldPosition: strconv.Itoa(cmp.Or(slapPositions[slot], int(finger))),
	}
	if codes != nil {
		fields[fieldAmputated] = strings.Join(codes, endOfSubfield)
	}
	return record{kind: typeFinger, fields: fields}
}

var compressions = map[capture.Format]string{capture.WSQ: "WSQ20", capture.JPEG: "JPEGB", capture.JPEG2000: "JP2", capture.PNG: "PNG"}

func (r *record) setImage(img Image) error {
	compression, allowed := compressions[capture.Sniff(img.Data)]
	if !allowed {
		return lang.Errorf("a transaction takes only WSQ, JPEG, JPEG 2000 and PNG images", "uma transação só aceita imagens WSQ, JPEG, JPEG 2000 e PNG")
	}
	if img.Width <= 0 || img.Height <= 0 {
		header, err := capture.Probe(img.Data)
		if err != nil {
			return err
		}
		img.Width, img.Height = header.Width, header.Height
	}
	unit, scale := "0", "1" // no resolution, only square pixels
	if img.DPI > 0 {
		unit, scale = strconv.Itoa(unitPerInch), strconv.Itoa(img.DPI)
	}
	r.fields[fieldWidth], r.fields[fieldHeight] = strconv.Itoa(img.Width), strconv.Itoa(img.Height)
	r.fields[fieldUnit], r.fields[fieldScaleX], r.fields[fieldScaleY] = unit, scale, scale
	r.fields[fieldCompression], r.data = compression, img.Data
	switch {
	case r.kind == typeFinger:
		r.fields[fieldDepth] = "8"
	case isGrey(img.Data):
		r.fields[fieldColour] = "GRAY"
	default:
		r.fields[fieldColour] = "SRGB"
	}
	return nil
}

func isGrey(file []byte) bool {
	config, err := jpeg.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		config, _ = png.DecodeConfig(bytes.NewReader(file))
	}
	return config.ColorModel == color.GrayModel || config.ColorModel == color.Gray16Model
}
