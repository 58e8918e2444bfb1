package an2

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ficha/capture"
	"ficha/internal/lang"
)

// Decode reads a transaction. Its images may share data's memory. Every error is a *capture.Error.
func Decode(data []byte, mapping Mapping) (*Transaction, error) {
	records, err := split(data)
	if err != nil {
		return nil, err
	}
	header := records[0]
	t := &Transaction{
		ID: header.text(fieldID), Origin: header.text(fieldOrigin), Destination: header.text(fieldDestination),
		Captures: map[capture.Slot]Image{}, Fields: map[string]string{},
		Rest: Rest{Version: header.text(fieldVersion), Kind: header.text(fieldKind), Domain: header.first(fieldDomain), Text: map[string]string{}},
	}
	t.Date, _ = time.Parse(dateLayout, header.text(fieldDate))
	reader := imageReader{header: header, pixelsLeft: capture.MaxPixels}
	var found []candidate
	for _, r := range records[1:] {
		if r.kind == typeText {
			mapping.orDefault().read(r, t)
			continue
		}
		codes, err := unavailable(r)
		if err != nil {
			return nil, err
		}
		t.Unavailable = append(t.Unavailable, codes...)
		if len(codes) > 0 && len(r.data) == 0 {
			continue
		}
		c, err := reader.read(r)
		if err != nil {
			return nil, err
		}
		found = append(found, c)
	}
	t.Unavailable = inFingerOrder(t.Unavailable)
	t.fill(found)
	return t, nil
}

// unavailable reads field 14.018. A scar (SR) leaves a whole print, and an enrollment has no extra digits (16, 17).
func unavailable(r record) (codes []capture.Unavailable, err error) {
	if r.kind != typeFinger || r.text(fieldAmputated) == "" {
		return nil, nil
	}
	for subfield := range strings.SplitSeq(r.text(fieldAmputated), endOfSubfield) {
		position, reason, _ := strings.Cut(subfield, endOfItem)
		if subfield == "" || number(position) > int(capture.LastFinger) || strings.EqualFold(reason, "SR") {
			continue
		}
		code, err := capture.ParseUnavailable(position + reason)
		if err != nil {
			return nil, broken("field 14.018 is not a finger from 1 to 10 with XX or UP", "o campo 14.018 não é um dedo de 1 a 10 com XX ou UP")
		}
		codes = append(codes, code)
	}
	return codes, nil
}

func inFingerOrder(codes []capture.Unavailable) []capture.Unavailable {
	return slices.Compact(slices.SortedFunc(slices.Values(codes), func(a, b capture.Unavailable) int {
		return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(a.Reason, b.Reason))
	}))
}

// candidate is a record that may fill a slot. One with no slot has its Reason.
type candidate struct {
	Skipped
	slot capture.Slot
	// standIn marks a plain thumb or a photo that is not frontal, which fills its slot only if nothing else does.
	standIn bool
}

func (t *Transaction) fill(found []candidate) {
	chosen := map[capture.Slot]int{}
	for i, c := range found {
		if holder, taken := chosen[c.slot]; c.slot != "" && (!taken || found[holder].standIn && !c.standIn) {
			chosen[c.slot] = i
		}
	}
	for i, c := range found {
		if c.slot != "" && chosen[c.slot] == i {
			t.Captures[c.slot] = c.Image
			continue
		}
		if c.slot != "" {
			c.Reason = lang.T("another image fills %s", "outra imagem preenche %s").Fill(c.slot)
		}
		t.Rest.Records = append(t.Rest.Records, c.Skipped)
	}
}
