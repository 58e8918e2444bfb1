package cardpdf

import (
	"bytes"
	"image"
	"image/png"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"ficha/fixtures/synth"
	"ficha/internal/testenv"
	"ficha/issuance/cie/internal/qr"
)

func ordinaryCard(t *testing.T) Card {
	code, err := qr.Encode([]byte("https://cie.example.org/cie/ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	if err != nil {
		t.Fatal(err)
	}
	return Card{
		Name: "EXEMPLO CONCEIÇÃO DOS SANTOS TESTE", Birth: "29/02/2004", CPF: "111.444.777-35", RG: "1234567 SSP/DF",
		Institution: "UNIVERSIDADE DE EXEMPLO", Place: "BRASÍLIA/DF", Level: "GRADUAÇÃO", Course: "CIÊNCIA DA COMPUTAÇÃO", EnrollmentNumber: "20260042",
		Serial: 42, Issued: time.Date(2026, 5, 4, 0, 0, 0, 0, time.UTC), Expires: time.Date(2027, 3, 31, 0, 0, 0, 0, time.UTC),
		Entity: "União de Estudantes de Exemplo", Phone: "0800 000 0000", Code: code,
	}
}

func longCard(t *testing.T) Card {
	c := ordinaryCard(t)
	c.Name = "EXEMPLO DE ALCÂNTARA FRANCISCO ANTÔNIO JOÃO CARLOS XAVIER DE PAULA MIGUEL RAFAEL JOAQUIM DA CONCEIÇÃO TESTE"
	c.SocialName = "AMOSTRA NGUYỄN DE ALCÂNTARA XAVIER DE PAULA DA CONCEIÇÃO TESTE"
	c.Institution = "INSTITUTO FEDERAL DE EDUCAÇÃO, CIÊNCIA E TECNOLOGIA DE EXEMPLO - CAMPUS AVANÇADO"
	c.Place, c.Level = "VILA BELA DA SANTÍSSIMA TRINDADE/MT", "TÉCNICO INTEGRADO AO ENSINO MÉDIO"
	c.Course, c.EnrollmentNumber, c.RG = "TECNOLOGIA EM ANÁLISE E DESENVOLVIMENTO DE SISTEMAS", "202612345678901", "123456789012345 SESP/MT"
	c.Note, c.Test = "Vale também como passe estudantil no transporte municipal, conforme a lei local.", true
	return c
}

func longestCard(t *testing.T) Card {
	c := longCard(t)
	c.Serial = 1e15 - 1
	for _, text := range []*string{&c.Name, &c.SocialName, &c.Institution, &c.Course, &c.Level, &c.EnrollmentNumber, &c.RG, &c.Entity, &c.Note, &c.Phone, &c.Place} {
		*text = strings.TrimSpace(string([]rune(strings.Repeat(*text+" ", 30))[:255]))
	}
	return c
}

// poppler runs one of Poppler's programs on a card.
func poppler(t *testing.T, c Card, tool string, args ...string) string {
	t.Helper()
	data, err := Render(c)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(testenv.Tool(t, tool), args...)
	cmd.Stdin = bytes.NewReader(data)
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func textOf(t *testing.T, c Card) string {
	return strings.Join(strings.Fields(poppler(t, c, "pdftotext", "-raw", "-", "-")), " ")
}

func TestShowsEveryItem(t *testing.T) {
	t.Parallel()
	for _, c := range []Card{ordinaryCard(t), longCard(t)} {
		text := textOf(t, c)
		for _, want := range []string{
			c.Name, strings.ReplaceAll(c.SocialName, "Ễ", "E"), c.Birth, c.CPF, c.RG, c.Institution, c.Place, c.Level, c.Course, c.EnrollmentNumber,
			c.Entity, c.Phone, c.Note, legalText, "2026", "31/03/2027", "00000042", "SEM FOTO", "Certificado de Atributo",
		} {
			if !strings.Contains(text, want) {
				t.Errorf("the card lacks %q: %s", want, text)
			}
		}
		if marks := strings.Count(text, "SEM VALOR LEGAL"); (marks == 2) != c.Test {
			t.Errorf("test is %v, and %d sides say so", c.Test, marks)
		}
	}
}

func TestIsTwoID1Pages(t *testing.T) {
	t.Parallel()
	if info := poppler(t, ordinaryCard(t), "pdfinfo", "-"); !regexp.MustCompile(`(?s)Pages: +2\n.*242\.6\d? x 153\.0\d? pts`).MatchString(info) {
		t.Error(info)
	}
}

func TestNoTextLeavesTheCardOrCoversAnother(t *testing.T) {
	t.Parallel()
	unbroken := longestCard(t)
	unbroken.Name = strings.Repeat("W", 255)
	const points = 1 / mmPerPoint
	word := regexp.MustCompile(`<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<`)
	for _, c := range []Card{longCard(t), longestCard(t), unbroken} {
		for side, page := range strings.Split(poppler(t, c, "pdftotext", "-bbox", "-", "-"), "<page ")[1:] {
			var taken []box
			if side == 0 {
				quiet := qr.QuietZone * codeBox.w / float64(len(c.Code))
				taken = append(taken, box{codeBox.x - quiet, codeBox.y - quiet, codeBox.w + 2*quiet, codeBox.h + 2*quiet})
			}
			for _, m := range word.FindAllStringSubmatch(page, -1) {
				var v [4]float64
				for i := range v {
					v[i], _ = strconv.ParseFloat(m[i+1], 64)
				}
				// A word's box is taller than its letters.
				b := box{v[0] / points, v[1] / points, (v[2] - v[0]) / points, (v[3] - v[1]) / points}.part(0.01, 0.15, 0.98, 0.7)
				if b.x < margin-0.1 || b.x+b.w > cardWidth-margin+0.1 || b.y+b.h > cardHeight-2.5 {
					t.Errorf("%s is at %v", m[5], b)
				}
				for _, o := range taken {
					if b.x < o.x+o.w && o.x < b.x+b.w && b.y < o.y+o.h && o.y < b.y+b.h {
						t.Errorf("%s at %v covers %v", m[5], b, o)
					}
				}
				taken = append(taken, b)
			}
		}
	}
}

func TestPrintsPicturesAndRepeatsItsBytes(t *testing.T) {
	t.Parallel()
	var deep bytes.Buffer // fpdf itself refuses 16 bits a sample.
	if err := png.Encode(&deep, image.NewGray16(image.Rect(0, 0, 30, 20))); err != nil {
		t.Fatal(err)
	}
	c := ordinaryCard(t)
	c.Photo = synth.Portrait(1, synth.PortraitOptions{})
	c.Logo, _ = Artwork(deep.Bytes())
	if list := poppler(t, c, "pdfimages", "-list", "-"); !strings.Contains(list, "jpeg") || !regexp.MustCompile(` 30 +20 `).MatchString(list) {
		t.Error(list)
	}
	first, _ := Render(c)
	if second, _ := Render(c); !bytes.Equal(first, second) {
		t.Error("two renderings differ")
	}
	if _, err := Artwork([]byte("<svg/>")); err == nil {
		t.Error("took an SVG")
	}
}
