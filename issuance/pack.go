// Package issuance turns an approved enrollment into the signed package that issuance receives, and delivers it.
package issuance

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"ficha/capture"
	"ficha/capture/an2"
	"ficha/capture/fmr"
	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/internal/lang"
	"ficha/issuance/cin"
)

// The files of a package.
const (
	manifestFile       = "manifest.json"
	signatureFile      = "manifest.jws"
	recordFile         = "record.json"
	reportFile         = "report.json"
	facePaperFile      = "face/paper.jpg"
	faceCardFile       = "face/card.jpg"
	faceDigitalFile    = "face/digital.jpg"
	faceRecordFile     = "face/record.der"
	minutiaeFile       = "fingers/minutiae.fmr"
	signaturePrintFile = "signature/print.png"
	signatureSmallFile = "signature/digital.png"
	transactionFile    = "transaction.an2"
	cardFile           = "cin/card.json"
	proofFile          = "cin/proof.pdf"
)

func fingerFile(p capture.Position) string { return fmt.Sprintf("fingers/%d.wsq", p) }

// files takes each path in a package to its content.
type files map[string][]byte

// Packer makes packages.
type Packer struct {
	Signer  *Signer
	Issuer  cin.Issuer
	Mapping an2.Mapping
}

// Pack returns the package of an approved enrollment. With an Ed25519 or RSA key, the same approval gives the same bytes.
func (p Packer) Pack(approved enroll.Approved) ([]byte, error) {
	c, err := approved.Contents()
	if err != nil {
		return nil, err
	}
	f := images(c)
	if err := errors.Join(f.addRecords(c), f.addMinutiae(c), p.addTransaction(f, c), p.addCard(f, c)); err != nil {
		return nil, err
	}
	if problems := f.checkContents(); len(problems) > 0 {
		return nil, fmt.Errorf("the package would be invalid: %s: %s", problems[0].File, problems[0].Message)
	}
	m := newManifest(c.Report, f)
	if err := f.addJSON(manifestFile, m); err != nil {
		return nil, err
	}
	if f[signatureFile], err = p.Signer.sign(f[manifestFile]); err != nil {
		return nil, err
	}
	return f.zip(m.CreatedAt)
}

func images(c enroll.Contents) files {
	f := files{facePaperFile: c.Portrait.Paper, faceCardFile: c.Portrait.Card, faceDigitalFile: c.Portrait.Digital, faceRecordFile: c.Portrait.Record}
	for position, p := range c.Prints {
		f[fingerFile(position)] = p.WSQ
	}
	if c.Signature != nil {
		f[signaturePrintFile], f[signatureSmallFile] = c.Signature.Print, c.Signature.Digital
	}
	return f
}

func (f files) addJSON(name string, v any) error {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(v)
	f[name] = out.Bytes()
	return err
}

func (f files) addRecords(c enroll.Contents) error {
	withCodes := struct {
		*record.Record
		// The list is there even when it is empty.
		UnavailableFingers []capture.Unavailable `json:"unavailable_fingers"`
	}{c.Record, c.Record.UnavailableFingers}
	return errors.Join(f.addJSON(recordFile, withCodes), f.addJSON(reportFile, c.Report.In(lang.Portuguese)))
}

func (f files) addMinutiae(c enroll.Contents) (err error) {
	var views []fmr.View
	for _, position := range slices.Sorted(maps.Keys(c.Prints)) {
		if p := c.Prints[position]; p.Template != nil && len(p.Template.Minutiae) > 0 {
			views = append(views, p.Template.View(position))
		}
	}
	if len(views) > 0 {
		f[minutiaeFile], err = fmr.Encode(fmr.Record{Views: views})
	}
	return err
}

func (p Packer) addTransaction(f files, c enroll.Contents) (err error) {
	t := &an2.Transaction{
		ID: c.Report.ID, Date: time.Date(c.Date.Year, c.Date.Month, c.Date.Day, 0, 0, 0, 0, time.UTC), Origin: originAgency, Destination: destinationAgency,
		Captures: map[capture.Slot]an2.Image{}, Unavailable: c.Record.UnavailableFingers, Fields: record.Flatten(c.Record),
	}
	photo, err := capture.Probe(c.Portrait.Paper)
	if err != nil {
		return err
	}
	t.Captures[capture.Face] = an2.Image{Data: c.Portrait.Paper, DPI: printDPI, Width: photo.Width, Height: photo.Height}
	for position, p := range c.Prints {
		t.Captures[position.Slot()] = an2.Image{Data: p.WSQ, DPI: fingerDPI, Width: fingerWidth, Height: fingerHeight, Impression: unknownImpression}
	}
	f[transactionFile], err = an2.Encode(t, p.Mapping)
	return err
}

const (
	originAgency, destinationAgency = "FICHA", "CIN"
	// unknownImpression is ANSI/NIST's code for a print that may be plain or rolled, which a kiosk does not tell us.
	unknownImpression = 29
)

func (p Packer) addCard(f files, c enroll.Contents) error {
	card, err := cin.NewCard(c.Record, p.Issuer, c.Date, slices.Sorted(maps.Keys(c.Prints)))
	if err != nil {
		return err
	}
	pictures := cin.Images{Face: c.Portrait.Paper, Signature: f[signatureSmallFile]}
	if card.Finger != nil {
		pictures.Finger = f[fingerFile(card.Finger.Position)]
	}
	if f[proofFile], err = cin.Proof(card, pictures); err != nil {
		return err
	}
	return f.addJSON(cardFile, card)
}
