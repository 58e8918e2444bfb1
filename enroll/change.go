package enroll

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"

	"ficha/capture"
	"ficha/enroll/record"
)

// File is one upload, as it came.
type File struct {
	Data []byte
	// DPI is the resolution that the kiosk states for a print, or 0.
	DPI int
}

// Digest returns the file's SHA-256 in hexadecimal.
func (f File) Digest() string {
	sum := sha256.Sum256(f.Data)
	return hex.EncodeToString(sum[:])
}

// Change is a first upload or a retake.
type Change struct {
	Files  map[capture.Slot]File
	Remove []capture.Slot
	// Key makes the change safe to repeat.
	Key string
	// Discarded lists the codes for which the kiosk checked and threw away tries before these files.
	// They count in its figures, where a dirty scanner would otherwise never show, and not in the verdict.
	Discarded []string
}

// ErrUploadTooLarge refuses an upload over capture.MaxBytes.
var ErrUploadTooLarge = refuse(TooLarge, "The upload is over the limit of %d MiB; send smaller files.",
	"O envio passa do limite de %d MiB; envie arquivos menores.", capture.MaxBytes>>20)

// Admit refuses at once what is not worth storing. A broken file is admitted, and becomes a finding on its slot.
func (c Change) Admit() error {
	_, hasRecord := c.Files[capture.Record]
	_, hasStudent := c.Files[capture.Student]
	switch {
	case len(c.Files)+len(c.Remove) == 0:
		return refuse(Invalid, "Nothing was sent; name each file after its slot: record, face, finger-1 to finger-10, signature.",
			"Nada foi enviado; dê a cada arquivo o nome do seu campo: record, face, finger-1 a finger-10, signature.")
	case hasRecord && hasStudent:
		return errRecordAndStudent
	case slices.ContainsFunc(c.Remove, isBiographic):
		return refuse(Invalid, "The record can be replaced but not removed.", "O registro pode ser substituído, mas não removido.")
	case len(c.Key) > maxKeyLength:
		return refuse(Invalid, "An Idempotency-Key has at most %d bytes.", "Uma Idempotency-Key tem no máximo %d bytes.", maxKeyLength)
	}
	total := 0
	for _, slot := range capture.Slots() {
		file, sent := c.Files[slot]
		if !sent {
			continue
		}
		if total += len(file.Data); total > capture.MaxBytes {
			return ErrUploadTooLarge
		}
		if slices.Contains(c.Remove, slot) {
			return refuse(Invalid, "%s is both sent and removed; do one or the other.", "%s foi enviado e removido; faça só um dos dois.", slot)
		}
		if err := admit(slot, file); err != nil {
			return err
		}
	}
	return nil
}

func admit(slot capture.Slot, file File) error {
	if file.DPI < 0 || file.DPI > maxDPI {
		return refuse(Invalid, "dpi is a whole number up to %d, such as 500.", "dpi é um número inteiro até %d, como 500.", maxDPI)
	}
	if isBiographic(slot) {
		if len(file.Data) > record.MaxBytes {
			return refuse(TooLarge, "The record is over the limit of %d KiB; send images as files of their own.",
				"O registro passa do limite de %d KiB; envie as imagens em arquivos próprios.", record.MaxBytes>>10)
		}
		return nil
	}
	_, err := capture.Probe(capture.FromBase64(file.Data))
	if bad, ok := errors.AsType[*capture.Error](err); ok && bad.Fault == capture.TooLarge {
		return refuse(TooLarge, "%s: %v", "%s: %v", slot, bad.Text())
	}
	return nil
}

func isBiographic(slot capture.Slot) bool { return slot == capture.Record || slot == capture.Student }
