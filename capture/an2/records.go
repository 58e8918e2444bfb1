package an2

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"ficha/capture/internal/iso"
)

// Separators.
const (
	endOfRecord   = "\x1C"
	endOfField    = "\x1D"
	endOfSubfield = "\x1E"
	endOfItem     = "\x1F"
)

const (
	// maxRecords is the most that field 1.003 can count.
	maxRecords = 999
	// maxText bounds the text of the records that we read, all together.
	maxText = 1 << 20
	// maxTag is the longest tag, as in "14.000000018:".
	maxTag = 13
)

// record is one logical record. A binary one (Types 3 to 8) has only data, which is all that follows its length.
type record struct {
	kind   int
	fields map[int]string
	data   []byte
}

func (r record) text(field int) string { return strings.TrimSpace(r.fields[field]) }

// first returns a field's first item.
func (r record) first(field int) string {
	text := r.fields[field]
	if end := strings.IndexAny(text, endOfSubfield+endOfItem); end >= 0 {
		text = text[:end]
	}
	return strings.TrimSpace(text)
}

// number returns a field's first item, or -1 if that is no number.
func (r record) number(field int) int { return number(r.first(field)) }

func number(text string) int {
	n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}

func tag(kind, field int) string { return fmt.Sprintf("%d.%03d", kind, field) }

// split cuts a transaction into records, the header first. Binary records carry no type, so all come from 1.003.
func split(data []byte) ([]record, error) {
	s := splitter{rest: data, textLeft: maxText}
	header, err := s.tagged(typeHeader)
	if err != nil {
		return nil, err
	}
	content := strings.Split(strings.TrimSuffix(header.fields[fieldContent], endOfSubfield), endOfSubfield)
	if header.number(fieldContent) != typeHeader || len(content) > maxRecords+1 {
		return nil, broken("field 1.003 does not list the records", "o campo 1.003 não lista os registros")
	}
	records := []record{header}
	for _, entry := range content[1:] {
		digits, _, _ := strings.Cut(entry, endOfItem)
		read := s.tagged
		kind := number(digits)
		if kind >= 3 && kind <= 8 {
			read = s.binary
		}
		r, err := read(kind)
		if err != nil {
			return nil, err
		}
		records = append(records, r)
	}
	if len(bytes.Trim(s.rest, "\x00\r\n \x1A")) > 0 {
		return nil, broken("%d bytes follow the last record that field 1.003 lists",
			"%d bytes seguem o último registro que o campo 1.003 lista", len(s.rest))
	}
	return records, nil
}

type splitter struct {
	rest     []byte
	textLeft int
}

func (s *splitter) take(kind, length, least int) ([]byte, error) {
	if length < least || length > len(s.rest) {
		return nil, broken("a Type-%d record declares %d bytes, and %d are left",
			"um registro Tipo-%d declara %d bytes, e restam %d", kind, max(length, 0), len(s.rest))
	}
	body := s.rest[:length:length]
	s.rest = s.rest[length:]
	return body, nil
}

func (s *splitter) binary(kind int) (record, error) {
	body, err := s.take(kind, iso.NewReader(s.rest).Uint(4), 5)
	if err != nil {
		return record{}, err
	}
	return record{kind: kind, data: body[4:]}, nil
}

func (s *splitter) tagged(kind int) (record, error) {
	field, value := cutTag(s.rest, kind)
	end := bytes.IndexAny(value[:min(len(value), maxTag+1)], endOfField+endOfRecord)
	if field != fieldLength || end < 0 {
		return record{}, broken("a Type-%d record is missing where one should start", "falta um registro Tipo-%d onde ele deveria começar", kind)
	}
	body, err := s.take(kind, number(string(value[:end])), len(s.rest)-len(value)+end+1)
	if err != nil {
		return record{}, err
	}
	body, ended := bytes.CutSuffix(body, []byte(endOfRecord))
	if !ended {
		return record{}, broken("a Type-%d record does not end where its length says", "um registro Tipo-%d não termina onde seu tamanho indica", kind)
	}
	if !slices.Contains([]int{typeHeader, typeText, typePhoto, typeFinger}, kind) {
		return record{kind: kind}, nil
	}
	return s.fields(kind, body)
}

// repeatedData matches dummy fields 999 ahead of the true one, which NIST's older samples have.
var repeatedData = regexp.MustCompile(`^(\d{1,16}\x1D\d\d\.999:)+`)

func (s *splitter) fields(kind int, body []byte) (record, error) {
	r := record{kind: kind, fields: map[int]string{}}
	for len(body) > 0 {
		field, value := cutTag(body, kind)
		if field < 0 {
			return r, broken("a field of a Type-%d record has no tag", "um campo de um registro Tipo-%d não tem etiqueta", kind)
		}
		if field == fieldData && kind != typeText {
			r.data = value[len(repeatedData.Find(value[:min(len(value), 128)])):]
			break
		}
		value, body, _ = bytes.Cut(value, []byte(endOfField))
		if s.textLeft -= maxTag + len(value); s.textLeft < 0 {
			return r, broken("it holds over %d bytes of text", "ela contém mais de %d bytes de texto", maxText)
		}
		r.fields[field] = decodeText(value)
	}
	return r, nil
}

// cutTag returns the number of the field that starts data, or -1, and what follows its tag.
func cutTag(data []byte, kind int) (field int, rest []byte) {
	label, _, found := strings.Cut(string(data[:min(len(data), maxTag)]), ":")
	before, after, _ := strings.Cut(label, ".")
	if !found || kind < 0 || number(before) != kind {
		return -1, nil
	}
	return number(after), data[len(label)+1:]
}

// decodeText goes by the bytes, since many writers leave out field 1.015, as we do.
func decodeText(value []byte) string {
	if !utf8.Valid(value) {
		value, _ = charmap.Windows1252.NewDecoder().Bytes(value) // Every byte has a meaning, so it cannot fail.
	}
	return string(value)
}

// appendTo writes a tagged record. Its length counts its own digits.
func (r record) appendTo(out []byte) []byte {
	var text []byte
	for _, field := range slices.Sorted(maps.Keys(r.fields)) {
		text = append(text, endOfField+tag(r.kind, field)+":"+r.fields[field]...)
	}
	if r.data != nil {
		text = append(text, endOfField+tag(r.kind, fieldData)+":"...)
	}
	start := tag(r.kind, fieldLength) + ":"
	bare := len(start) + len(text) + len(r.data) + len(endOfRecord)
	length := bare
	for length != bare+len(strconv.Itoa(length)) {
		length++
	}
	out = append(out, start+strconv.Itoa(length)...)
	return append(append(append(out, text...), r.data...), endOfRecord...)
}
