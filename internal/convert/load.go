package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/card"
	"ficha/capture/facerecord"
	"ficha/capture/fmr"
	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/quality"
)

// smallestCard is the fewest pixels across an unnamed image that may be a card: 8 inches at 150 dpi.
const smallestCard = 1200

// contents is all that an input holds.
type contents struct {
	items       []item
	fields      map[string]string
	unavailable []capture.Unavailable
	// Each of these is set if the input is a record of its kind.
	header   *an2.Transaction
	minutiae *fmr.Record
	portrait facerecord.Record
}

// item is one image.
type item struct {
	capture.Picture
	// name is its slot, or else something that tells it from the others.
	name       string
	impression uint8
}

func (j *job) load(ctx context.Context, in string, bySlot bool) (err error) {
	if info, statErr := os.Stat(in); statErr == nil && info.IsDir() {
		err = j.loadFolder(ctx, in)
	} else {
		err = j.loadFile(ctx, in, bySlot || isPrint(j.Slot))
	}
	if err != nil || j.Slot == "" {
		return err
	}
	if len(j.items) == 1 && (j.items[0].Slot == "" || j.items[0].Slot == capture.UnknownFinger.Slot()) {
		j.items[0].Slot, j.items[0].name = j.Slot, string(j.Slot)
	}
	j.items = slices.DeleteFunc(j.items, func(it item) bool { return it.Slot != j.Slot })
	if len(j.items) == 0 {
		return lang.Errorf("there is no image for %s; ficha inspect shows what the file holds",
			"não há imagem para %s; ficha inspect mostra o que o arquivo contém", j.Slot)
	}
	return nil
}

func readFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > capture.MaxBytes {
		return nil, &capture.Error{
			Fault:   capture.TooLarge,
			Message: lang.T("The file is over the limit of %d MiB.", "O arquivo passa do limite de %d MiB.").Fill(capture.MaxBytes >> 20),
			Advice:  lang.T("Check that it is the right file.", "Confira se é o arquivo certo."),
		}
	}
	return loose.ReadFile(path, capture.MaxBytes)
}

func (j *job) loadFile(ctx context.Context, path string, cutCard bool) error {
	data, err := readFile(path)
	if err != nil {
		return err
	}
	if j.contents, err = j.open(ctx, data); err != nil {
		return err
	}
	j.noteSkipped(j.header)
	if len(j.items) == 0 || j.items[0].Slot != "" {
		return nil
	}
	named, _ := capture.ParseSlot(filepath.Base(path))
	isCard := named == capture.Card || j.Slot == capture.Card
	mayBeCard := named == "" && slices.ContainsFunc(j.items, func(it item) bool { return min(it.Width, it.Height) >= smallestCard })
	if cutCard && (isCard || mayBeCard) {
		boxes, err := j.cutCard(ctx, j.withPagesRead(), data)
		if isCard || !errors.Is(err, card.ErrNoCard) {
			if j.items = boxes; j.Slot == capture.Card {
				j.Slot = ""
			}
			return err
		}
	}
	if len(j.items) == 1 && j.Slot == "" && (an2.Holds(named) || named == capture.Signature) {
		j.items[0].Slot, j.items[0].name = named, string(named)
	}
	return nil
}

// withPagesRead returns a decoder that does not draw the input's pages a second time.
func (j *job) withPagesRead() capture.Decoder {
	decoder := j.Decoder
	decoder.PDF = func(context.Context, []byte) (pages []capture.Picture, _ error) {
		for _, it := range j.items {
			pages = append(pages, it.Picture)
		}
		return pages, nil
	}
	return decoder
}

func (j *job) cutCard(ctx context.Context, decoder capture.Decoder, data []byte) (items []item, err error) {
	boxes, err := card.Read(ctx, decoder, data, j.DPI, j.Layout)
	for _, slot := range capture.Slots() {
		if box := boxes[slot]; box != nil {
			it := item{box.Source, string(slot), inkedRolled}
			if slot.Slap() != nil {
				it.impression = inkedPlain
			}
			items = append(items, it)
		}
	}
	if err == nil && items == nil {
		j.note("Every box of the card is empty.", "Todos os campos da ficha estão vazios.")
	}
	return items, err
}

func (j *job) noteSkipped(t *an2.Transaction) {
	if t == nil {
		return
	}
	for _, r := range t.Rest.Records {
		if r.Image.Data == nil {
			j.note("A Type-%d record is left out: %v.", "Um registro Tipo-%d fica de fora: %v.", r.Type, r.Reason)
		}
	}
	if len(t.Rest.Text) > 0 {
		j.note("Type-2 fields that the mapping does not name are left out (%d).",
			"Campos do Tipo-2 que o mapeamento não nomeia ficam de fora (%d).", len(t.Rest.Text))
	}
}

// loadFolder lets a file of its own outrank what a card or transaction holds, as an enrollment does.
func (j *job) loadFolder(ctx context.Context, dir string) error {
	files, ignored, err := enroll.ReadFolder(dir, j.DPI)
	if err != nil {
		return err
	}
	for _, name := range ignored {
		j.note("%s is left out: its name is that of no slot.", "%s fica de fora: seu nome não é o de nenhuma captura.", name)
	}
	for _, slot := range capture.Slots() {
		if f, present := files[slot]; present {
			if err := j.loadSlot(ctx, slot, f.Data); err != nil {
				return fmt.Errorf("%s: %w", slot, err)
			}
		}
	}
	return nil
}

func (j *job) loadSlot(ctx context.Context, slot capture.Slot, data []byte) (err error) {
	var inside contents
	switch slot {
	case capture.Record:
		return j.loadRecord(data)
	case capture.Student:
		j.leaveOut(string(slot))
	case capture.Card:
		inside.items, err = j.cutCard(ctx, j.Decoder, data)
	case capture.Transaction:
		inside, err = j.open(ctx, data)
		j.noteSkipped(inside.header)
	default:
		var picture capture.Picture
		picture, err = j.Decoder.Open(ctx, data)
		picture.Slot = slot
		inside.items = []item{{picture, string(slot), unknownImpression}}
	}
	for _, it := range inside.items {
		if !slices.ContainsFunc(j.items, func(have item) bool { return have.name == it.name }) {
			j.items = append(j.items, it)
		}
	}
	if j.fields == nil {
		j.fields = inside.fields
	}
	j.header, j.unavailable = cmp.Or(j.header, inside.header), append(j.unavailable, inside.unavailable...)
	return err
}

func (j *job) loadRecord(data []byte) error {
	r, result := record.Check(data, record.Options{Today: civil.Of(j.Today)})
	if r == nil {
		return &capture.Error{Fault: capture.Unreadable, Message: result.Findings[0].Message, Advice: result.Findings[0].Advice}
	}
	if result.Verdict == quality.Rejected {
		j.note("The record has errors, and values that cannot be read are left out; see ficha check record.",
			"O cadastro tem erros, e valores ilegíveis ficam de fora; veja ficha check record.")
	}
	j.fields, j.unavailable = record.Flatten(r), r.UnavailableFingers
	return nil
}

func isPrint(slot capture.Slot) bool { return an2.Holds(slot) && slot != capture.Face }
