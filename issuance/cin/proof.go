package cin

import (
	"fmt"
	"slices"
	"strings"
)

const proofTitle, noLegalValue = "Prova para conferência", "SEM VALOR LEGAL"

var (
	titleStyle   = style{bold, 17, 0, 7}
	markStyle    = style{bold, 13, 0, 5}
	headingStyle = style{bold, 9.5, 0, 5}
	valueStyle   = style{bold, 10, 0, 4.5}
	plainStyle   = style{regular, 9, 0, 4.2}
	labelStyle   = style{regular, 7, 85, 3.2}
	mrzStyle     = style{mono, 12.5, 0, 5.4}
)

// The proof's measures, in millimetres.
const (
	bodyTop, bodyBottom     = 34.0, 262.0
	gap                     = 3.0
	photoWidth, photoHeight = 39.0, 52.0
	slotHeight              = 30.0
	markWidth, markHeight   = 56.0, 12.0
	detailLabelWidth        = 42.0
)

// proof is a sheet being filled from the top down.
type proof struct {
	*sheet
	y float64
}

// Proof draws the A4 sheet on which the applicant checks a card before it is printed. The same input gives the same bytes.
func Proof(card Card, images Images) ([]byte, error) {
	p := &proof{sheet: newSheet(proofTitle+" - "+noLegalValue, card.IssuedOn.Start())}
	p.newPage()
	p.holder(card.Paper, images.Face)
	p.biometrics(card, images)
	p.issue(card.Paper)
	p.machineZone(card.MRZ)
	p.details("Textos abreviados ou omitidos por falta de espaço", abbreviatedDetails(card))
	p.details("Só na carteira digital", digitalDetails(card.Digital))
	p.confirmation()
	return p.bytes()
}

func (p *proof) newPage() {
	p.pdf.AddPage()
	p.text(titleStyle, margin, margin+5, bodyWidth, proofTitle)
	p.text(plainStyle, margin, margin+11, bodyWidth, "Dados para a Carteira de Identidade Nacional. Confira antes da impressão.")
	mark := frame{pageWidth - margin - markWidth, margin, markWidth, markHeight}
	p.pdf.SetDrawColor(0, 0, 0)
	p.outline(mark)
	p.pdf.SetDrawColor(ruleGrey, ruleGrey, ruleGrey)
	p.centred(markStyle, mark.x, mark.y+7.6, mark.width, noLegalValue)
	p.centred(labelStyle, margin, pageHeight-margin+8, bodyWidth,
		fmt.Sprintf("%s. Esta folha não é documento de identidade. / This sheet is not an identity document. Página %d.", noLegalValue, p.pdf.PageNo()))
	p.y = bodyTop
}

func (p *proof) outline(f frame) { p.pdf.Rect(f.x, f.y, f.width, f.height, "D") }

// reserve begins a new page unless this one has the height left.
func (p *proof) reserve(height float64) {
	if p.y+height > bodyBottom {
		p.newPage()
	}
}

func (p *proof) heading(text string, contentHeight float64) {
	p.reserve(headingStyle.leading + gap + contentHeight)
	p.y += headingStyle.leading
	p.text(headingStyle, margin, p.y-1.5, bodyWidth, text)
	p.rule(margin, p.y, bodyWidth)
	p.y += gap / 2
}

// field is a label over the lines of a value, and its share of a row's width.
type field struct {
	label string
	share float64
	lines []string
}

// row writes fields side by side, from x to the right margin.
func (p *proof) row(x float64, fields ...field) {
	width, tallest := pageWidth-margin-x, 1
	for _, f := range fields {
		room := width*f.share - gap
		p.text(labelStyle, x, p.y+labelStyle.leading, room, f.label)
		if len(f.lines) == 0 {
			p.text(plainStyle, x, p.y+labelStyle.leading+valueStyle.leading, room, "—")
		}
		for i, line := range f.lines {
			p.text(valueStyle, x, p.y+labelStyle.leading+float64(i+1)*valueStyle.leading, room, line)
		}
		x, tallest = x+width*f.share, max(tallest, len(f.lines))
	}
	p.y += labelStyle.leading + float64(tallest)*valueStyle.leading + gap/2
}

func one(text string) []string { return []string{text} }

func (p *proof) holder(v Visible, face []byte) {
	p.heading("Titular", photoHeight)
	photo := frame{margin, p.y + gap/2, photoWidth, photoHeight}
	p.photo(photo, face)
	p.outline(photo)
	x := margin + photoWidth + 2*gap
	p.row(x, field{"Nome / Name", 1, v.Name})
	if len(v.SocialName) > 0 {
		p.row(x, field{"Nome Social / Social Name", 1, v.SocialName})
	}
	p.row(x, field{"Registro Geral-CPF / Personal Number", 0.45, one(v.CPF)}, field{"Sexo / Sex", 0.2, one(v.Sex)}, field{"Nacionalidade / Nationality", 0.35, one(v.Nationality)})
	p.row(x, field{"Data de Nascimento / Date of Birth", 0.45, one(v.BirthDate)}, field{"Naturalidade / Place of Birth", 0.55, v.Birthplace})
	p.row(x, field{"Filiação / Filiation", 1, v.Filiation})
	var names []string
	for _, mark := range marks {
		if slices.Contains(v.DisabilityMarks, mark.code) {
			names = append(names, mark.name)
		}
	}
	if len(names) > 0 {
		p.row(x, field{"Símbolos / Symbols", 1, p.flow(valueStyle, pageWidth-margin-x-gap, strings.Join(names, "; "))})
	}
	p.y = max(p.y, photo.y+photo.height) + gap
}

func (p *proof) biometrics(card Card, images Images) {
	const fingerWidth = 44.0
	signature := frame{margin, p.y, bodyWidth - 2*fingerWidth - 2*gap, slotHeight}
	finger := frame{signature.x + signature.width + gap, p.y, fingerWidth, slotHeight}
	qr := frame{finger.x + finger.width + gap, p.y, fingerWidth, slotHeight}
	if card.Paper.SignatureText == "" {
		p.grey(signature.inset(), images.Signature)
	}
	p.slot(signature, "Assinatura do titular / Cardholder's Signature", card.Paper.SignatureText)
	if card.Finger == nil {
		p.slot(finger, "Impressão digital / Fingerprint", "Sem impressão digital")
	} else {
		p.grey(finger.inset(), images.Finger)
		p.slot(finger, "Impressão digital: "+card.Finger.Position.Name().PT, "")
	}
	p.slot(qr, "Reservado ao código QR do MJSP", "")
	p.y += slotHeight + labelStyle.leading + gap
}

func (f frame) inset() frame { return frame{f.x + 1, f.y + 1, f.width - 2, f.height - 2} }

// slot outlines a frame, with a caption below it and any note in its middle.
func (p *proof) slot(f frame, caption, note string) {
	p.outline(f)
	p.text(labelStyle, f.x, f.y+f.height+labelStyle.leading, f.width, caption)
	lines := p.flow(plainStyle, f.width-gap, note)
	for i, line := range lines {
		p.centred(plainStyle, f.x, f.y+f.height/2+(float64(i)+0.75-float64(len(lines))/2)*plainStyle.leading, f.width, line)
	}
}

func (p *proof) issue(v Visible) {
	p.heading("Expedição", 0)
	p.row(margin, field{"Órgão Expedidor / Card Issuer", 0.52, v.IssuingBody},
		field{"Data de Emissão / Issue Date", 0.22, one(v.IssueDate)}, field{"Data de Validade / Date of Expiry", 0.26, one(v.Expiry)})
	p.row(margin, field{"Local / Place of Issue", 0.52, one(v.Place)}, field{"Ente federativo / State", 0.48, one(v.State)})
	p.y += gap
}

func (p *proof) machineZone(lines []string) {
	p.heading("Zona de leitura mecânica (sem acentos, e cortada se o nome é longo)", float64(len(lines))*mrzStyle.leading)
	for _, line := range lines {
		p.y += mrzStyle.leading
		p.text(mrzStyle, margin, p.y, bodyWidth, line)
	}
	p.y += gap
}

func (p *proof) details(heading string, details []detail) {
	details = slices.DeleteFunc(details, func(d detail) bool { return d.text == "" })
	if len(details) == 0 {
		return
	}
	const room = bodyWidth - detailLabelWidth
	p.heading(heading, float64(len(p.flow(plainStyle, room, details[0].text)))*plainStyle.leading)
	for _, d := range details {
		lines := p.flow(plainStyle, room, d.text)
		p.reserve(float64(len(lines)) * plainStyle.leading)
		for i, line := range lines {
			p.y += plainStyle.leading
			if i == 0 {
				p.text(labelStyle, margin, p.y, detailLabelWidth-gap, d.label)
			}
			p.text(plainStyle, margin+detailLabelWidth, p.y, room, line)
		}
	}
	p.y += gap
}

// confirmation stands at the foot of the last page.
func (p *proof) confirmation() {
	const dateWidth, y = 44.0, pageHeight - margin - 1
	p.text(plainStyle, margin, bodyBottom+5, bodyWidth, "Conferi os dados acima e estão corretos. Se houver erro, avise o atendente antes de assinar.")
	p.rule(margin, y, bodyWidth-dateWidth-gap)
	p.text(labelStyle, margin, y+labelStyle.leading, bodyWidth, "Titular ou representante legal")
	p.rule(pageWidth-margin-dateWidth, y, dateWidth)
	p.text(labelStyle, pageWidth-margin-dateWidth, y+labelStyle.leading, dateWidth, "Data")
}
