//go:build fleet

package fleettest

import (
	"fmt"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/testenv/rig"
)

const givenName, noSuchDay = "PESSOA", "1990-02-30"

// person is a drawn applicant. No two share a name, a CPF, a photo or a print, so no verdict depends on who came first.
type person struct {
	name, cpf string
	files     rig.Files
}

// draw makes the nth person. Most have two fingers and codes for the rest, which is cheap, and a fifth do not pass.
func draw(n int) person {
	const whole, flaws = 20, 5
	seed := uint64(1000 + n)
	surname := fmt.Sprintf("DE%c%c%c SIGILO", 'A'+n/26/26%26, 'A'+n/26%26, 'A'+n%26)
	p := person{name: givenName + " " + surname, cpf: synth.CPF(seed), files: rig.Files{}}
	record := map[string]any{"given_names": givenName, "surname": surname, "full_name": p.name}
	var codes []string
	var first capture.Position
	for position := capture.LastFinger; position >= capture.FirstFinger; position-- {
		if n%whole == 0 || int(position-1)/2 == n/flaws%5 {
			first = position
			p.files[position.Slot()] = enroll.File{Data: synth.Finger(seed, synth.FingerOptions{Position: position})}
		} else {
			codes = append(codes, fmt.Sprint(int(position), "XX"))
		}
	}
	if record["unavailable_fingers"] = codes; n%whole == 0 {
		p.files[capture.Signature] = enroll.File{Data: synth.Signature(seed, synth.SignatureOptions{})}
		delete(record, "unavailable_fingers")
	} else {
		record["no_signature_reason"] = 2
	}
	var sitting synth.PortraitOptions
	switch n % (4 * flaws) {
	case flaws - 1:
		record["birth_date"] = noSuchDay
	case 2*flaws - 1:
		sitting.MouthOpen = 1
	case 3*flaws - 1:
		p.files[first.Slot()] = enroll.File{Data: p.files[first.Slot()].Data[:2000]}
	case 4*flaws - 1: // A print of unknown position goes to review.
		p.files[capture.UnknownFinger.Slot()] = enroll.File{Data: synth.Finger(seed, synth.FingerOptions{})}
	}
	p.files[capture.Face] = enroll.File{Data: synth.Portrait(seed, sitting)}
	p.files[capture.Record] = enroll.File{Data: synth.Record(seed, record)}
	return p
}
