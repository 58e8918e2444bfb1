// Package cardpdf draws the student card, front and back, with the items of Portaria 01/2016, 2.1.1. Lengths are in millimetres.
package cardpdf

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"time"

	"ficha/issuance/cie/internal/qr"
)

// Card is what is printed. Optional items are left empty.
type Card struct {
	Name, SocialName, Birth, CPF, RG                    string
	Institution, Place, Level, Course, EnrollmentNumber string
	Serial                                              int64
	Issued, Expires                                     time.Time
	Entity, Phone, Note                                 string
	// Test marks both sides as having no legal value.
	Test bool
	// Photo is a JPEG. Logo and Mark come from Artwork.
	Photo, Logo, Mark []byte
	Code              qr.Symbol
}

// ID-1 of ISO/IEC 7810. The margin clears its rounded corners.
const (
	cardWidth, cardHeight = 85.6, 53.98
	margin                = 3.8
	bandHeight            = 8.6
)

var (
	photoBox = box{margin, 11, 20.25, 27}
	brandBox = box{margin, 42, 20.25, 8.8}
	aboveBox = box{26.6, 10.4, cardWidth - margin - 26.6, 20.4}
	belowBox = box{26.6, 32.4, 34.6, 18.6}
	codeBox  = box{cardWidth - margin - 17.6, 33, 17.6, 17.6}
)

const serialDigits = 8

const legalText = "Documento padronizado nacionalmente conforme a Lei nº 12.933/2013. " +
	"Válido em todo território nacional até 31 de março do ano seguinte."

// Render returns a PDF of two pages, each the size of the card. The same card gives the same bytes.
func Render(c Card) ([]byte, error) {
	s := newSheet(c.Issued)
	s.front(c)
	s.back(c)
	var out bytes.Buffer
	err := s.Output(&out)
	return out.Bytes(), err
}

func (s sheet) front(c Card) {
	s.side(c, "CARTEIRA DE IDENTIFICAÇÃO ESTUDANTIL", "CIE  ·  Lei nº 12.933/2013")
	s.line(strconv.Itoa(c.Issued.Year()), style{bold, 15, white}, cardWidth-margin, 6.3, 1)

	s.fill(photoBox, mist)
	if c.Photo == nil {
		s.line("SEM FOTO", style{bold, 6.5, grey}, photoBox.x+photoBox.w/2, photoBox.y+photoBox.h/2+0.8, 0.5)
	}
	s.picture("photo", "JPG", c.Photo, photoBox)
	serial := fmt.Sprintf("%0*d", serialDigits, c.Serial)
	label := "CÓDIGO DE USO"
	if len(serial) > serialDigits {
		label = "CÓDIGO"
	}
	s.line(label, labelStyle, photoBox.x, photoBox.y+photoBox.h+2.2, 0)
	s.line(serial, style{bold, 4.8, ink}, photoBox.x+photoBox.w, photoBox.y+photoBox.h+2.2, 1)
	if s.picture("logo", "PNG", c.Logo, brandBox); c.Logo == nil {
		s.stack(brandBox, item{label: "EMISSORA", text: c.Entity, style: style{bold, 5.6, navy}})
	}

	name := item{label: "NOME", text: c.Name, style: style{bold, 8.5, navy}, isName: true, leads: true}
	var civilName item
	if c.SocialName != "" { // Decreto 8.727/2016, art. 3, gives the social name prominence.
		name.label, name.text = "NOME SOCIAL", c.SocialName
		civilName = item{label: "NOME CIVIL", text: c.Name, style: style{regular, 5.5, ink}, isName: true}
	}
	s.stack(aboveBox, name, civilName, entry("INSTITUIÇÃO DE ENSINO  ·  "+c.Place, c.Institution), entry("CURSO", c.Course))

	const leftShare = 0.46
	s.stack(belowBox.part(0, 0, 1, 0.3), entry("GRAU DE ESCOLARIDADE", c.Level))
	s.stack(belowBox.part(0, 1.0/3, leftShare, 1.0/3), entry("NASCIMENTO", c.Birth))
	s.stack(belowBox.part(leftShare+0.04, 1.0/3, 0.96-leftShare, 1.0/3), entry("MATRÍCULA", c.EnrollmentNumber))
	s.stack(belowBox.part(0, 2.0/3, leftShare, 1.0/3), entry("CPF", c.CPF))
	s.stack(belowBox.part(leftShare+0.04, 2.0/3, 0.96-leftShare, 1.0/3), entry("IDENTIDADE", c.RG))
	s.code(c.Code, codeBox)
}

func (s sheet) back(c Card) {
	s.side(c, "MEIA-ENTRADA ESTUDANTIL", "Confira a autenticidade pelo QR Code na frente do cartão")
	const left, width = margin, cardWidth - 2*margin
	s.stack(box{left, 11.4, width, 7}, item{text: legalText, style: style{regular, 6.3, ink}})
	s.fill(box{left, 18.2, width, 0.15}, rule)

	facts := box{left, 19.8, width, 5.6}
	s.stack(facts.part(0, 0, 0.3, 1), entry("EMISSÃO", c.Issued.Format("02/01/2006")))
	s.stack(facts.part(0.32, 0, 0.3, 1), item{label: "VÁLIDA ATÉ", text: c.Expires.Format("02/01/2006"), style: style{bold, 6.3, navy}})
	s.stack(facts.part(0.64, 0, 0.36, 1), entry("Nº DO CERTIFICADO", fmt.Sprintf("%0*d", serialDigits, c.Serial)))
	s.stack(box{left, 26.2, width, 12}, entry("ENTIDADE EMISSORA", c.Entity), item{text: c.Note, style: style{regular, 5.3, ink}})

	s.fill(box{0, 39.4, cardWidth, cardHeight - 39.4}, mist)
	s.stack(box{left, 42.6, 46, 8}, item{label: "ATENDIMENTO AO ESTUDANTE", text: cmp.Or(c.Phone, "Não informado"), style: style{bold, 8.5, navy}})
	mark := box{left + 0.64*width, 41.8, 0.36 * width, 8.8}
	if s.picture("mark", "PNG", c.Mark, mark); c.Mark == nil {
		s.plainMark(mark, c.Test)
	}
}

// plainMark stands in for ITI's artwork, which only the entity can supply.
func (s sheet) plainMark(b box, test bool) {
	s.SetDrawColor(navy.r, navy.g, navy.b)
	s.SetLineWidth(0.25)
	s.RoundedRect(b.x, b.y, b.w, b.h, 1.2, "1234", "D")
	authority := "ICP-Brasil"
	if test {
		authority = "Autoridade de teste"
	}
	s.line("Certificado de Atributo", style{bold, 6, navy}, b.x+b.w/2, b.y+4, 0.5)
	s.line(authority, style{regular, 5.5, navy}, b.x+b.w/2, b.y+6.6, 0.5)
}

// side starts a page with its band.
func (s sheet) side(c Card, title, subtitle string) {
	s.AddPage()
	s.fill(box{0, 0, cardWidth, bandHeight}, navy)
	s.fill(box{0, bandHeight, cardWidth, 0.6}, green)
	s.fill(box{0, bandHeight, photoBox.x + photoBox.w, 0.6}, gold)
	s.line(title, style{bold, 7.4, white}, margin, 4.5, 0)
	if c.Test {
		s.line("TESTE  ·  SEM VALOR LEGAL", style{bold, 5, gold}, margin, 7, 0)
	} else {
		s.line(subtitle, style{regular, 5, mist}, margin, 7, 0)
	}
}

func entry(label, text string) item {
	return item{label: label, text: text, style: style{medium, 6.3, ink}}
}
