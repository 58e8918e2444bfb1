package capture

import (
	"errors"
	"io"

	"ficha/internal/lang"
)

var (
	sendAgain    = lang.T("Send the file again, or repeat the capture.", "Envie o arquivo de novo ou repita a captura.")
	sendAsImage  = lang.T("Send it as PNG or JPEG, or as WSQ if it is a fingerprint.", "Envie em PNG ou JPEG, ou em WSQ se for uma impressão digital.")
	sendSmaller  = lang.T("Crop it, or capture it at a lower resolution.", "Recorte a imagem ou capture com resolução menor.")
	sendOneImage = lang.T("Send each image in a file of its own.", "Envie cada imagem em um arquivo separado.")
)

func errEmpty() error {
	return &Error{Unreadable, lang.T("The file is empty.", "O arquivo está vazio."), sendAgain}
}

func errNotAnImage() error {
	return &Error{Unreadable, lang.T("The file is not an image, or its start is damaged.",
		"O arquivo não é uma imagem, ou o seu início está danificado."), sendAsImage}
}

func errWrongFormat(f Format) error {
	return &Error{Unsupported, lang.T("The file is in the %s format, which cannot be read as an image here.",
		"O arquivo está no formato %s, que não pode ser lido como imagem aqui.").Fill(f.kind().name), sendAsImage}
}

func errNoReader(f Format, program string) error {
	return &Error{Unsupported, lang.T("Reading %s files takes %s, which is not available.",
		"Ler arquivos %s exige o %s, que não está disponível.").Fill(f.kind().name, program), sendAsImage}
}

func errNoPicture(f Format) error {
	return &Error{Unreadable, lang.T("The %s file holds no image.", "O arquivo %s não contém imagem.").Fill(f.kind().name), sendAgain}
}

func errSeveralPictures(n int) error {
	return &Error{Unsupported, lang.T("The file holds %d pages or images, and only one is expected.",
		"O arquivo contém %d páginas ou imagens, e só uma é esperada.").Fill(n), sendOneImage}
}

func errTooManyBytes() error {
	return &Error{TooLarge, lang.T("The file is over the limit of %d MiB.", "O arquivo passa do limite de %d MiB.").Fill(MaxBytes >> 20), sendSmaller}
}

func errTooManyPixels(h Header) error {
	return &Error{TooLarge, lang.T("The image is %dx%d pixels, over the limit of %d megapixels or %d pixels a side.",
		"A imagem tem %dx%d pixels, acima do limite de %d megapixels ou %d pixels de lado.").
		Fill(h.Width, h.Height, MaxPixels/1_000_000, maxSide), sendSmaller}
}

// blame turns a parser's complaint into an *Error. It quotes the complaint only if that comes in both languages.
func blame(f Format, err error) error {
	e := &Error{Unreadable, lang.T("The %s file is damaged", "O arquivo %s está danificado"), sendAgain}
	detail := lang.Of(err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		e.Message, detail = lang.T("The %s file is cut short", "O arquivo %s está incompleto"), lang.Text{}
	case errors.Is(err, errors.ErrUnsupported):
		e = &Error{Unsupported, lang.T("This kind of %s file is not supported", "Este tipo de arquivo %s não é aceito"), sendAsImage}
	}
	e.Message = e.Message.Fill(f.kind().name)
	if detail.EN != detail.PT {
		e.Message = lang.Same("%v: %v").Fill(e.Message, detail)
	}
	e.Message = lang.Same("%v.").Fill(e.Message)
	return e
}
