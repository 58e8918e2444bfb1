package cin

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"image/png"
	"path/filepath"
	"strings"

	"ficha/capture"
	"ficha/internal/brazil"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

// Issuer is the body that issues cards. The zero Issuer is a test issuer, and says so on every card.
type Issuer struct {
	configured       bool
	body             []string
	officialTitle    string
	signature        []byte
	state            brazil.State
	placeCode, place string
}

// Test reports whether no real issuer was configured.
func (i Issuer) Test() bool { return !i.configured }

func (i Issuer) orTest() Issuer {
	if i.configured {
		return i
	}
	capital, _ := brazil.FindState("DF")
	return Issuer{body: []string{"ÓRGÃO EXPEDIDOR DE TESTE", "SEM VALOR LEGAL"}, state: capital, placeCode: "5300108", place: "BRASÍLIA"}
}

// issuerFile is the configuration as an operator writes it.
type issuerFile struct {
	IssuingBody       string `json:"issuing_body"`
	OfficialTitle     string `json:"official_title"`
	OfficialSignature string `json:"official_signature"`
	UF                string `json:"uf"`
	MunicipalityCode  string `json:"municipality_code"`
	Municipality      string `json:"municipality"`
}

// LoadIssuer reads an issuer's configuration, and reports all its faults at once. An empty path gives the test issuer.
func LoadIssuer(path string) (Issuer, error) {
	if path == "" {
		return Issuer{}, nil
	}
	issuer, err := readIssuer(path)
	if err != nil {
		return Issuer{}, lang.Errorf("issuer configuration %s: %s", "configuração do órgão expedidor %s: %s", path, err)
	}
	return issuer, nil
}

func readIssuer(path string) (Issuer, error) {
	data, err := loose.ReadFile(path, loose.MaxBytes)
	if err != nil {
		return Issuer{}, err
	}
	var file issuerFile
	if err := loose.Unmarshal(data, &file); err != nil {
		return Issuer{}, err
	}
	issuer := Issuer{configured: true}
	var all error
	for _, err := range []error{issuer.setBody(file), issuer.setTitle(file), issuer.setPlace(file), issuer.setSignature(file, filepath.Dir(path))} {
		if all != nil && err != nil {
			err = lang.Errorf("%s; %s", "%s; %s", all, err)
		}
		all = cmp.Or(err, all)
	}
	return issuer, all
}

// setBody keeps the operator's own line break, if there is one.
func (i *Issuer) setBody(file issuerFile) error {
	for line := range strings.Lines(file.IssuingBody) {
		lines, _ := issuingBodyBox.wrap(strings.ToUpper(loose.Clean(line)), false)
		i.body = append(i.body, lines...)
	}
	if len(i.body) == 0 || len(i.body) > issuingBodyBox.lines {
		return lang.Errorf("give issuing_body as in MI-CIN's Tabela II, to fit %d lines of %d characters",
			"informe issuing_body como na Tabela II do MI-CIN, para caber em %d linhas de %d caracteres", issuingBodyBox.lines, issuingBodyBox.width)
	}
	return nil
}

func (i *Issuer) setTitle(file issuerFile) error {
	if i.officialTitle = loose.Clean(file.OfficialTitle); length(i.officialTitle) > maxOfficialTitle {
		return lang.Errorf("shorten official_title to %d characters", "reduza official_title para %d caracteres", maxOfficialTitle)
	}
	return nil
}

// setPlace takes a code that the table lacks if its name comes with it, since a municipality may be newer than the program.
func (i *Issuer) setPlace(file issuerFile) error {
	table, name := brazil.DefaultMunicipalities(), loose.Clean(file.Municipality)
	state, hasState := brazil.FindState(file.UF)
	place, listed := table.ByName(name, state)
	if file.MunicipalityCode != "" {
		code, err := brazil.Digits(loose.Clean(file.MunicipalityCode), brazil.MunicipalityDigits)
		if err != nil {
			return lang.Errorf("correct municipality_code: %s", "corrija municipality_code: %s", err)
		}
		if place, listed = table.ByCode(code); !listed && name != "" {
			place = brazil.Municipality{Code: code, Name: name}
			place.State, listed = brazil.FindState(code[:2])
		}
	}
	switch {
	case !listed:
		return lang.Errorf("give the place of issue as IBGE lists it, by municipality_code or by municipality and uf",
			"informe o local de expedição como consta no IBGE, por municipality_code ou por municipality e uf")
	case file.UF != "" && (!hasState || state != place.State):
		return lang.Errorf("correct uf or municipality_code: the municipality is in %s", "corrija uf ou municipality_code: o município fica em %s", place.State.UF)
	case name != "" && loose.Fold(name) != loose.Fold(place.Name):
		return lang.Errorf("correct municipality or municipality_code: the code is that of %s", "corrija municipality ou municipality_code: o código é o de %s", place.Name)
	}
	i.state, i.placeCode, i.place = place.State, place.Code, new(layout).name(strings.ToUpper(place.Name), placeBox)[0]
	return nil
}

func (i *Issuer) setSignature(file issuerFile, folder string) (err error) {
	path := file.OfficialSignature
	if path == "" {
		return lang.Errorf("give official_signature, the path of a PNG file", "informe official_signature, o caminho de um arquivo PNG")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(folder, path)
	}
	if i.signature, err = loose.ReadFile(path, base64.StdEncoding.DecodedLen(maxSignatureBase64)); err != nil {
		return lang.Errorf("official_signature %s: %s", "official_signature %s: %s", path, err)
	}
	// The header is judged first, so that a small file cannot ask for a huge image.
	if _, err = capture.Probe(i.signature); err == nil {
		_, err = png.Decode(bytes.NewReader(i.signature))
	}
	if err != nil {
		return lang.Errorf("official_signature %s is not a sound PNG: save it again as PNG", "official_signature %s não é um PNG íntegro: salve-o de novo como PNG", path)
	}
	return nil
}
