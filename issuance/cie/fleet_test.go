//go:build fleet

package cie_test

import (
	"bytes"
	"fmt"
	"testing"

	"ficha/internal/testenv/services"
	"ficha/issuance/cie"
	"ficha/storage"
)

func TestFleetNodesShareOnePostgreSQL(t *testing.T) {
	testNodes(t, storage.Config{Dir: t.TempDir(), DatabaseURL: services.Postgres(t).URL})
}

const bouncyCastle = "/usr/share/java/bcprov.jar:/usr/share/java/bcutil.jar:/usr/share/java/bcpkix.jar"

func TestFleetBouncyCastleVerifiesCertificatesAndList(t *testing.T) {
	store := newStore(t)
	signer, _ := cie.RealSigner(t, 2, 24, nil)
	var office *cie.Office
	var cards []*cie.Card
	for _, profile := range []cie.Profile{cie.Portaria2019, cie.Ministry2019, cie.Portaria2016} {
		e := entity
		e.Profile = profile
		office = newOffice(t, e, signer, store)
		cards = append(cards, must(office.Issue(t.Context(), application(t, `"social_name": "Amostra Teste", "course": "P&D"`)))(t))
	}
	must(office.Revoke(t.Context(), cards[1].ID, "lost", "tester"))(t)
	args := []string{"-cp", bouncyCastle, "testdata/Check.java", cie.Saved(t, cards[0].Signer), cie.Saved(t, must(office.List(t.Context()))(t).DER)}
	for _, card := range cards {
		args = append(args, cie.Saved(t, card.Certificate))
	}
	args = append(args, cie.Saved(t, bytes.Replace(cards[0].Certificate, []byte("AMOSTRA"), []byte("FORJADA"), 1)))

	line := func(serial int, signed, revoked bool, attributes string) string {
		return fmt.Sprintf("v2 serial=%d signed=%t issuer=true key=true der=true revoked=%t until=2027-04-01T02:59:59Z "+
			"C=BR,O=ICP-Brasil,OU=UNIAO DE EXEMPLO,CN=EXEMPLO CONCEICAO TESTE %s https://cie.example.org/cie/chain.p7b https://cie.example.org/cie/lcar.crl\n",
			serial, signed, revoked, attributes)
	}
	const set1 = "2.16.76.1.10.1=0902200411144477735000000020260042000000001234567SSPDF 2.16.76.1.10.2=UNIVERSIDADE DE EXEMPLO GRADUACAO P&D BRASILIADF"
	want := "list v2 number=1 signed=true issuer=true key=true\n" +
		line(1, true, false, set1+" 2.16.76.1.4.3=AMOSTRA TESTE") +
		line(2, true, true, "2.16.76.1.10.3=0902200411144477735 2.16.76.1.4.3=AMOSTRA TESTE") +
		line(3, true, false, set1) +
		line(1, false, false, set1+" 2.16.76.1.4.3=FORJADA TESTE")
	if got := string(cie.Run(t, "java", args...)); got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
}
