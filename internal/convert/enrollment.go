package convert

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"image"
	"maps"
	"math"
	"slices"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/facerecord"
	"ficha/enroll/record"
	"ficha/internal/lang"
)

// storedPhoto returns a photo as it is if it is upright and in one of some formats, and otherwise as a JPEG.
func (j *job) storedPhoto(ctx context.Context, it item, allowed ...capture.Format) (item, error) {
	if slices.Contains(allowed, it.Format) && it.Orientation <= 1 {
		return it, intact(ctx, it)
	}
	data, err := j.jpeg(ctx, it)
	if err != nil {
		return it, err
	}
	it.Data = data
	it.Header, err = capture.Probe(data)
	return it, err
}

// faceRecord keeps the pose and landmarks of an input that has them.
func (j *job) faceRecord(ctx context.Context) ([]file, error) {
	faces := slices.DeleteFunc(slices.Clone(j.items), func(it item) bool { return it.Slot != "" && it.Slot != capture.Face })
	if len(faces) != 1 {
		return nil, lang.Errorf("a face record holds one portrait, and there are %d", "um registro de face contém um retrato, e há %d", len(faces))
	}
	photo, err := j.storedPhoto(ctx, faces[0], capture.JPEG, capture.JPEG2000)
	if err != nil {
		return nil, err
	}
	j.portrait.Image, j.portrait.Width, j.portrait.Height = photo.Data, photo.Width, photo.Height
	return oneFile(facerecord.Encode(j.portrait))
}

// nameLoneImage takes an image with no slot for a portrait if it has colour, and otherwise for a print.
func (j *job) nameLoneImage(ctx context.Context) error {
	if len(j.items) == 0 || j.items[0].Slot != "" {
		return nil
	}
	if len(j.items) > 1 {
		return lang.Errorf("nothing says what each of the %d pages shows; convert them to .png and name each for its slot",
			"nada indica o que cada uma das %d páginas mostra; converta-as para .png e dê a cada uma o nome da sua captura", len(j.items))
	}
	img, err := j.pixels(ctx, j.items[0])
	slot := capture.Face
	if _, grey := img.(*image.Gray); grey {
		slot = capture.UnknownFinger.Slot()
	}
	j.items[0].Slot, j.items[0].name = slot, string(slot)
	j.note("The image is taken for %s; --slot says otherwise.", "A imagem é tomada por %s; --slot indica outra captura.", slot)
	return err
}

func (j *job) transaction(ctx context.Context) (files []file, err error) {
	if err := j.nameLoneImage(ctx); err != nil {
		return nil, err
	}
	was := cmp.Or(j.header, &an2.Transaction{})
	t := &an2.Transaction{
		Date: cmp.Or(was.Date, j.Today), Origin: cmp.Or(j.Origin, was.Origin, "FICHA"), Destination: cmp.Or(j.Destination, was.Destination, "FICHA"),
		Captures: map[capture.Slot]an2.Image{}, Unavailable: j.unavailable, Fields: j.fields,
	}
	digest := sha256.New()
	fmt.Fprint(digest, j.fields, j.unavailable)
	for _, it := range j.items {
		switch _, taken := t.Captures[it.Slot]; {
		case taken || !an2.Holds(it.Slot):
			j.leaveOut(it.name)
			continue
		case it.Slot == capture.Face:
			it, err = j.storedPhoto(ctx, it, capture.JPEG, capture.JPEG2000, capture.PNG)
			it.RecordDPI = cmp.Or(it.RecordDPI, it.DPI)
		default:
			it, err = j.storedPrint(ctx, it)
		}
		if err != nil {
			return nil, j.about(it, err)
		}
		digest.Write(it.Data)
		t.Captures[it.Slot] = an2.Image{Data: it.Data, DPI: int(math.Round(it.RecordDPI)), Width: it.Width, Height: it.Height, Impression: it.impression}
	}
	if len(t.Captures)+len(t.Fields) == 0 && j.header == nil {
		return nil, nothingToWrite()
	}
	t.ID = cmp.Or(was.ID, fmt.Sprintf("%X", digest.Sum(nil)[:10]))
	return oneFile(an2.Encode(t, j.Mapping))
}

var extensions = map[capture.Format]string{capture.WSQ: ".wsq", capture.JPEG: ".jpg", capture.JPEG2000: ".jp2", capture.PNG: ".png"}

// folder writes an enrollment folder. Images keep their bytes, unless a print would then lose its resolution.
func (j *job) folder(ctx context.Context) (files []file, err error) {
	for _, it := range j.items {
		data, extension := it.Data, extensions[it.Format]
		stated := j.dpi(it) == int(math.Round(it.DPI)) || it.Format == capture.WSQ && j.dpi(it) == standardDPI && it.DPI == 0
		switch {
		case extension != "" && (stated || !isPrint(it.Slot)):
			err = intact(ctx, it)
		case it.Format == capture.WSQ:
			data, err = j.wsq(ctx, it)
		default:
			extension = ".png"
			data, err = j.png(ctx, it)
		}
		if err != nil {
			return nil, j.about(it, err)
		}
		files = append(files, file{it.name + extension, data})
	}
	if fields := j.fieldsWithCodes(); len(fields) > 0 {
		var text bytes.Buffer
		if err := json.Indent(&text, record.Unflatten(fields), "", "  "); err != nil {
			return nil, err
		}
		files = append(files, file{"record.json", append(text.Bytes(), '\n')})
	}
	if files == nil {
		return nil, nothingToWrite()
	}
	return files, nil
}

// fieldsWithCodes adds the XX and UP codes that only the image records gave.
func (j *job) fieldsWithCodes() map[string]string {
	fields := map[string]string{}
	maps.Copy(fields, j.fields)
	for _, code := range j.unavailable {
		for i := 0; ; i++ {
			if key := fmt.Sprint("unavailable_fingers/", i); fields[key] == "" || fields[key] == code.String() {
				fields[key] = code.String()
				break
			}
		}
	}
	return fields
}

func nothingToWrite() error {
	return lang.Errorf("there is nothing that this format can hold", "não há nada que este formato comporte")
}
