package web_test

import (
	"fmt"
	"math"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"ficha/capture"
	"ficha/fixtures/synth"
)

// What an operator does at the kiosk page.

func (p *tab) fillInRecord(cpf string) {
	p.t.Helper()
	p.write("#cpf", cpf)
	p.write("#given_names", "Amostra")
	p.write("#surname", "de Teste")
	p.keys("#sex", "F")
	p.write("#birth_date", "05/04/1990")
	p.write("#birthplace-municipality_code", "sao paulo")
	p.see("[role=option][aria-selected=true]", "São Paulo (SP)")
	p.press("#birthplace-municipality_code")
	p.write("#address-municipality_code", "RECIFE")
	p.write("#address-district", "Bairro Fictício")
	p.write("#address-street", "Rua de Exemplo")
	p.write("#source_document-number", "999999 01 55 2020 1 00001 001 0000001 69")
}

// prints returns another impression of a drawn person's first fingers.
func prints(seed uint64, last capture.Position) map[string][]byte {
	files := map[string][]byte{}
	for p := capture.FirstFinger; p <= last; p++ {
		files[string(p.Slot())+".png"] = synth.Finger(seed, synth.FingerOptions{Position: p, Impression: 1})
	}
	return files
}

func (p *tab) markFingers(code string, first, last int) {
	p.t.Helper()
	for position := first; position <= last; position++ {
		p.press(fmt.Sprint("#finger-", position))
		p.tick("[name=condition][value=" + code + "]")
		p.see(fmt.Sprint("#finger-", position), code)
	}
}

// sign writes a row of loops with a finger.
func (p *tab) sign() {
	p.t.Helper()
	const points, loops = 48, 4
	pad := p.place("#pad")
	touch := func(kind input.DispatchTouchEventType, at ...*input.TouchPoint) {
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: append([]*input.TouchPoint{}, at...)})
		p.check(err)
	}
	kind := input.DispatchTouchEventType("touchStart")
	for i := range points {
		along := float64(i) / points
		sin, cos := math.Sincos(2 * math.Pi * loops * along)
		touch(kind, &input.TouchPoint{X: pad.X + pad.Width*(0.2+0.55*along+0.06*sin), Y: pad.Y + pad.Height*(0.45+0.22*cos*(1-along/2))})
		kind = "touchMove"
	}
	touch("touchEnd")
}

// seeStored waits until the browser's database holds so many files, and a text or not.
func (p *tab) seeStored(kiosk string, files int, text string, want bool) {
	p.t.Helper()
	p.until(fmt.Sprintf(`await new Promise((resolve) => indexedDB.open(%q).onsuccess = ({target}) => {
		target.result.transaction('draft').objectStore('draft').getAll().onsuccess = ({target: {result}}) =>
			resolve(result.filter((v) => v instanceof Blob).length === %d && JSON.stringify(result).toLowerCase().includes(%q) === %v);
	})`, "ficha kiosk "+kiosk, files, text, want))
}
