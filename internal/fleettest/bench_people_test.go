package fleettest

import (
	"crypto/ed25519"
	"fmt"
	"testing"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/civil"
	"ficha/internal/load"
	"ficha/internal/testenv"
	"ficha/internal/testenv/rig"
	"ficha/issuance"
	"ficha/quality"
)

const fingersPerHand = 5

// workshop is the analysers and encoders alone, with no service around them.
type workshop struct {
	testing.TB
	checker *enroll.Checker
	packer  issuance.Packer
}

func newWorkshop(b testing.TB) *workshop {
	w := &workshop{TB: b, checker: rig.Checker(b)}
	var err error
	if w.packer.Signer, err = issuance.NewSigner(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))); err != nil {
		b.Fatal(err)
	}
	return w
}

func (w *workshop) analyse(files rig.Files) (*enroll.Assessment, error) {
	return w.checker.Check(w.Context(), enroll.Submission{Files: files, Date: civil.Today()})
}

func (w *workshop) pack(a *enroll.Assessment) ([]byte, error) {
	approved, err := a.Approve(enroll.Enrollment{ID: "alone", Revision: 1})
	if err != nil {
		return nil, fmt.Errorf("%w: %v", err, rig.Stops(a.Outcome().Findings))
	}
	return w.packer.Pack(approved)
}

// passing returns up to n of the corpus's files that match a pattern and are accepted.
func (w *workshop) passing(kind enroll.Kind, pattern string, n int) (files []enroll.File) {
	w.Helper()
	for _, path := range testenv.SharedFiles(w, pattern) {
		file := enroll.File{Data: testenv.Read(w, path)}
		result, _, err := w.checker.CheckFile(w.Context(), enroll.Single{File: file, Kind: kind})
		if err != nil {
			w.Fatal(err)
		}
		if result.Verdict == quality.Accepted {
			if files = append(files, file); len(files) == n {
				break
			}
		}
	}
	if len(files) == 0 {
		w.Fatalf("nothing in %s is accepted", pattern)
	}
	return files
}

func (w *workshop) faces(n int) []enroll.File {
	return w.passing("face", "corpus/face/london/neutral_front/*.jpg", n)
}

// realPeople makes eight people of London faces and real prints: five of the ten-print card, as WSQ or as PNG, and three of FVC2002.
// Those who share prints have them turned to other positions within each hand, so that the duplicate search tells them apart.
func (w *workshop) realPeople() (people []load.Person) {
	w.Helper()
	complete := rig.Sample(w, "complete")
	var wsq, png, flat []enroll.File
	for p := capture.FirstFinger; p <= capture.LastFinger; p++ {
		wsq = append(wsq, complete[p.Slot()])
		png = append(png, enroll.File{Data: testenv.Read(w, testenv.Shared(w, fmt.Sprintf("corpus/finger/tenprint/600x640/crop%02d.png", p)))})
		flat = append(flat, w.passing("finger", fmt.Sprintf("corpus/finger/fvc/fvc2002_db1_b/%d_*.png", 100+int(p)), 1)...)
	}
	hands := []struct {
		prints []enroll.File
		turn   int
	}{{wsq, 0}, {flat, 0}, {png, 1}, {wsq, 2}, {flat, 1}, {png, 3}, {wsq, 4}, {flat, 2}}
	for i, face := range w.faces(len(hands)) {
		files := rig.Files{capture.Record: complete[capture.Record], capture.Signature: complete[capture.Signature], capture.Face: face}
		for j, file := range hands[i].prints {
			position := j - j%fingersPerHand + (j+hands[i].turn)%fingersPerHand + 1
			files[capture.Position(position).Slot()] = file
		}
		people = append(people, w.person(files))
	}
	return people
}

// residents are people for the duplicate search to meet: the London faces again, with drawn prints.
func (w *workshop) residents(n int) (people []load.Person) {
	for _, face := range w.faces(n) {
		people = append(people, w.person(rig.Applicant(1, map[capture.Slot][]byte{capture.Face: face.Data})))
	}
	return people
}

func (w *workshop) person(files rig.Files) load.Person {
	w.Helper()
	p, err := load.NewPerson(files)
	if err != nil {
		w.Fatal(err)
	}
	return p
}

// nth returns the files of the nth enrollment of people who take turns.
func nth(people []load.Person, n int) rig.Files {
	return people[n%len(people)].Under(synth.CPF(uint64(n)))
}
