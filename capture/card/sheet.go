package card

import (
	"bytes"
	"fmt"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"ficha/capture"
	"ficha/internal/lang"
)

var slapNames = map[capture.Slot]lang.Text{
	capture.SlapLeft:   lang.T("left four fingers, flat and together", "quatro dedos esquerdos, pousados juntos"),
	capture.SlapRight:  lang.T("right four fingers, flat and together", "quatro dedos direitos, pousados juntos"),
	capture.SlapThumbs: lang.T("left thumb, then right thumb, flat", "polegar esquerdo e, ao lado, o direito, pousados"),
}

// captions are the sheet's texts other than the names of its boxes, with their baselines in millimetres.
var captions = []struct {
	x, y float64
	text lang.Text
}{
	{11, 34, lang.T("full name", "Nome completo")},
	{151, 34, lang.T("taxpayer number", "CPF")},
	{11, 46.5, lang.T("date", "Data")},
	{49, 46.5, lang.T("taken by", "Responsável pela coleta")},
	{125, 46.5, lang.T("fingers without a print", "Dedos sem impressão (ex.: 3XX, 10UP)")},
	{100, 235, lang.T("Roll each finger from nail to nail, inside its box.", "Role cada dedo de unha a unha, dentro do seu campo.")},
	{100, 243, lang.T("Leave a missing finger's box empty, and give its code above.", "Deixe vazio o campo de um dedo ausente e anote o código acima.")},
	{100, 251, lang.T("XX: amputated. UP: cannot be printed for now.", "XX: amputado. UP: temporariamente indisponível.")},
	{100, 259, lang.T("Scan the whole sheet in grey, at 500 or 600 dpi.", "Digitalize a folha inteira em tons de cinza, a 500 ou 600 dpi.")},
	{100, 267, lang.T("Print at actual size: the bar below measures 100 mm.", "Imprima em tamanho real: a barra abaixo mede 100 mm.")},
}

// Sheet returns a blank ten-print sheet as an A4 PDF, in Portuguese and English. Its layout is "a4".
// Nothing is printed inside its boxes.
func Sheet() ([]byte, error) {
	layout, err := LoadLayout("a4")
	if err != nil {
		return nil, err
	}
	f, doc := layout.forms[0], fpdf.New("P", "mm", "A4", "")
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetTitle("Ficha decadactilar", true)
	doc.AddPage()
	encode := doc.UnicodeTranslatorFromDescriptor("")
	write := func(x, y, points float64, style string, text lang.Text) {
		doc.SetFont("Helvetica", style, points)
		doc.SetTextColor(0, 0, 0)
		doc.Text(x, y, encode(text.PT))
		doc.SetFont("Helvetica", "I", 0.8*points)
		doc.SetTextColor(90, 90, 90)
		doc.Text(x, y+0.35*points, encode(text.EN))
	}
	write(10, 19, 18, "B", lang.T("Ten-print card", "Ficha decadactilar"))
	for _, c := range captions {
		write(c.x, c.y, 8, "", c.text)
	}
	for _, slot := range capture.Slots() {
		if area, onForm := f.Boxes[slot]; onForm {
			write(area[0]+1, area[1]-4.4, 8, "B", boxName(slot))
		}
	}
	for _, r := range f.Rules {
		doc.SetLineWidth(r.Width)
		doc.Line(r.Line[0], r.Line[1], r.Line[2], r.Line[3])
	}
	var file bytes.Buffer
	err = doc.Output(&file)
	return file.Bytes(), err
}

func boxName(slot capture.Slot) lang.Text {
	if position, finger := slot.Finger(); finger {
		return lang.T(position.Name().EN, fmt.Sprintf("%d  %s", position, position.Name().PT))
	}
	return slapNames[slot]
}
