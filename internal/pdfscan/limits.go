// Package pdfscan is the pure Go side of ficha-pdf: its limits and refusals, its messages to its parent,
// and the geometry that finds the scan on a page.
package pdfscan

import (
	"time"

	"ficha/capture"
	"ficha/internal/lang"
)

// Limits on a file.
const (
	MaxPages = 20
	// MaxInches admits a 50-megapixel photo that was wrapped at 72 dpi.
	MaxInches = 130
	// MaxPixels bounds all pages together. It admits both sides of an A4 sheet at 600 dpi.
	MaxPixels = 2 * capture.MaxPixels
)

// Limits on the child. Times are the processor's, so that a busy machine refuses nothing.
const (
	MaxMemory = 480 << 20
	// TimeToInspect covers opening the file and listing what each page draws.
	TimeToInspect = 1200 * time.Millisecond
	// TimePerMegapixel is granted for drawing. JPEG 2000, the slowest coding, needs most of it.
	TimePerMegapixel = 600 * time.Millisecond
)

// Message is what the child writes, as gob: an empty one on starting, then one for each page or a refusal.
type Message struct {
	PNG     []byte
	DPI     float64
	Refusal *capture.Error
}

var exportAgain = lang.T("Scan it again, or send it as PNG or JPEG.", "Digitalize de novo ou envie em PNG ou JPEG.")

// Broken refuses a damaged file.
func Broken() *capture.Error {
	return &capture.Error{Fault: capture.Unreadable, Advice: exportAgain,
		Message: lang.T("The PDF is damaged or cut short.", "O PDF está danificado ou incompleto.")}
}

// WrongLength refuses a file with a length field that lies.
func WrongLength(declared int) *capture.Error {
	return &capture.Error{Fault: capture.Unreadable, Advice: exportAgain, Message: lang.T(
		"The PDF is damaged: a stream does not have the %d bytes that it declares.",
		"O PDF está danificado: um fluxo não tem os %d bytes que declara.").Fill(declared)}
}

// Encrypted refuses a file that needs a password.
func Encrypted() *capture.Error {
	return &capture.Error{Fault: capture.Unsupported,
		Message: lang.T("The PDF is encrypted and needs a password.", "O PDF está criptografado e exige senha."),
		Advice:  lang.T("Save it without a password.", "Salve-o sem senha.")}
}

// TooManyPages refuses a file of over MaxPages.
func TooManyPages(pages int) *capture.Error {
	return &capture.Error{Fault: capture.TooLarge,
		Message: lang.T("The PDF has %d pages, over the limit of %d.", "O PDF tem %d páginas, acima do limite de %d.").Fill(pages, MaxPages),
		Advice:  lang.T("Send only the page with the scan.", "Envie apenas a página digitalizada.")}
}

// PageTooLarge refuses a page of over MaxInches.
func PageTooLarge(inches int) *capture.Error {
	return &capture.Error{Fault: capture.TooLarge, Advice: exportAgain, Message: lang.T(
		"A page of the PDF measures %d inches, over the limit of %d.",
		"Uma página do PDF mede %d polegadas, acima do limite de %d.").Fill(inches, MaxInches)}
}

// TooManyPixels refuses a file that is too large to draw.
func TooManyPixels() *capture.Error {
	return &capture.Error{Fault: capture.TooLarge,
		Message: lang.T("The PDF's images are over the limit of %d megapixels a page or %d in all.",
			"As imagens do PDF passam do limite de %d megapixels por página ou %d no total.").Fill(capture.MaxPixels/1_000_000, MaxPixels/1_000_000),
		Advice: lang.T("Scan only what is needed, at 500 or 600 dpi.", "Digitalize apenas o necessário, a 500 ou 600 dpi.")}
}

// TooCostly refuses a file that used up the child's time or memory.
func TooCostly() *capture.Error {
	return &capture.Error{Fault: capture.TooLarge, Advice: exportAgain,
		Message: lang.T("The PDF takes too much time or memory to read.", "O PDF exige tempo ou memória demais para ser lido.")}
}
