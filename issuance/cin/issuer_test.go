package cin

import (
	"bytes"
	"encoding/csv"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/internal/lang"
	"ficha/internal/testenv"
)

func loadIssuer(t *testing.T, config string) (Issuer, error) {
	t.Helper()
	var signature bytes.Buffer
	if err := png.Encode(&signature, image.NewGray(image.Rect(0, 0, 285, 70))); err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for name, data := range map[string][]byte{"issuer.json": []byte(config), "a.png": signature.Bytes(), "cut.png": signature.Bytes()[:60], "big.png": make([]byte, 375_001)} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return LoadIssuer(filepath.Join(folder, "issuer.json"))
}

func TestTheIssuerComesFromConfiguration(t *testing.T) {
	for _, place := range []string{`municipality_code: 2927408`, `municipality: "salvador", UF: "ba"`} {
		issuer, err := loadIssuer(t, "\ufeff"+`{"Issuing Body": "Instituto de\nAmostra", official_title: "Diretora", official_signature: "a.png", `+place+`,}`)
		if err != nil {
			t.Fatal(err)
		}
		r, _ := tryRecord(t, issueDay, nil)
		card, err := NewCard(r, issuer, day(t, issueDay), nil)
		v := card.Paper
		if got := slices.Concat(v.IssuingBody, []string{v.OfficialTitle, v.State, v.Place, card.PlaceCode}); err != nil || card.TestIssuer ||
			strings.Join(got, "|") != "INSTITUTO DE|AMOSTRA|Diretora|Estado da Bahia|SALVADOR|2927408" || !bytes.HasPrefix(card.OfficialSignature, []byte("\x89PNG")) {
			t.Errorf("%q, %v", got, err)
		}
	}
	issuer, err := loadIssuer(t, `{issuing_body: "A", official_signature: "a.png", municipality_code: 2999999, municipality: "Nova Vila de Nossa Senhora da Conceição de Amostra"}`)
	if err != nil || issuer.place != "NOVA VILA NOSSA SENHORA C AMOSTRA" {
		t.Errorf("a new municipality gave %q, %v", issuer.place, err)
	}
}

func TestABadConfigurationNamesEveryFault(t *testing.T) {
	for config, says := range map[string][]string{
		`{}`:                 {"issuing_body", "municipality_code", "official_signature"},
		`{issuing_bdy: "A"}`: {`"issuing_body"`},
		`{issuing_body: "A\nB\nC", official_title: "Diretor-Geral Adjunto", uf: "SP", municipality_code: 2927408, official_signature: "cut.png"}`: {"2 lines", "18 characters", "in BA", "not a sound PNG"},
		`{municipality_code: 2927408, municipality: "Recife", official_signature: "big.png"}`:                                                     {"that of Salvador", "larger than"},
		`{municipality_code: 2999999, official_signature: "none.png"}`:                                                                            {"as IBGE lists it", "no such file"},
	} {
		_, err := loadIssuer(t, config)
		for _, want := range says {
			if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(lang.Of(err).PT, "give ") {
				t.Errorf("%s: %v; want %q", config, err, want)
			}
		}
	}
}

func TestEveryBodyOfTabelaIIFits(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(testenv.Read(t, testenv.Shared(t, "corpus", "brazil", "orgaos_expedidores.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		if err := new(Issuer).setBody(issuerFile{IssuingBody: row[1]}); err != nil {
			t.Errorf("%s: %v", row[0], err)
		}
	}
}
