package cie

import (
	"cmp"
	"fmt"
	"image"

	"ficha/internal/brazil"
	"ficha/internal/civil"
	"ficha/issuance/cie/internal/cardpdf"
	"ficha/issuance/cie/internal/qr"
)

// FileNames lists the files of a card.
func FileNames() []string {
	return []string{"cie.der", "signer.pem", "qr-app.png", "qr-card.png", "card.pdf"}
}

// File makes one of a card's files. The PDF takes the entity's present marks, and its phone and note if it has them.
func (o *Office) File(card *Card, name string) (data []byte, mediaType string, err error) {
	switch name {
	case "cie.der":
		return card.Certificate, "application/pkix-attr-cert", nil
	case "signer.pem":
		return card.Signer, "application/x-pem-file", nil
	case "qr-app.png":
		data, err = codePNG(card.Certificate)
		return data, "image/png", err
	case "qr-card.png":
		data, err = codePNG([]byte(card.URL))
		return data, "image/png", err
	case "card.pdf":
		data, err = o.cardPDF(card)
		return data, "application/pdf", err
	}
	return nil, "", fmt.Errorf("a card has no file %q", name)
}

func codePNG(content []byte) ([]byte, error) {
	symbol, err := qr.Encode(content)
	if err != nil {
		return nil, err
	}
	return symbol.PNG()
}

// ReadCode returns what the QR code in a picture holds: a certificate, or a card's address.
func ReadCode(picture *image.Gray) ([]byte, bool) { return qr.Read(picture) }

func (o *Office) cardPDF(card *Card) ([]byte, error) {
	code, err := qr.Encode([]byte(card.URL))
	if err != nil {
		return nil, err
	}
	s := card.Student
	content := cardpdf.Card{
		Name: s.FullName, SocialName: s.SocialName, Birth: s.BirthDate.Brazilian(), CPF: brazil.MaskCPF(s.CPF),
		Institution: s.Institution.Name, Place: s.Institution.Municipality + "/" + s.Institution.UF,
		Level: s.Level, Course: s.Course, EnrollmentNumber: s.EnrollmentNumber,
		Serial: card.Serial, Issued: card.IssuedAt.In(civil.Brasilia), Expires: card.ExpiresAt.In(civil.Brasilia), Test: card.Test,
		Entity: card.Entity, Phone: cmp.Or(o.entity.Phone, card.Phone), Note: cmp.Or(o.entity.Note, card.Note),
		Photo: card.Photo, Logo: o.entity.Logo, Mark: o.entity.Mark, Code: code,
	}
	if s.RG.Number != "" {
		content.RG = fmt.Sprintf("%s %s/%s", s.RG.Number, s.RG.Issuer, s.RG.UF)
	}
	return cardpdf.Render(content)
}
