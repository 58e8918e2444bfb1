package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ficha/fixtures/synth"
	"ficha/internal/testenv"
)

const cieStudent = `{"full_name": "Exemplo Teste", "birth_date": "29/02/2004", "enrollment_number": 42, "level": "Ensino Médio",
"institution": {"name": "Escola de Exemplo", "municipality": "Brasília", "uf": "DF"}}`

// cieFolder is a working folder, with a home of its own, that holds student.json.
type cieFolder struct {
	*testing.T
	dir string
}

func newCIEFolder(t *testing.T) cieFolder {
	t.Parallel()
	f := cieFolder{t, t.TempDir()}
	f.write("student.json", []byte(cieStudent))
	return f
}

func (f cieFolder) write(name string, data []byte) {
	if err := os.WriteFile(filepath.Join(f.dir, name), data, 0o600); err != nil {
		f.Fatal(err)
	}
}

// run wants a command line to end with a status, and to print some words.
func (f cieFolder) run(status int, line string, words ...string) []byte {
	f.Helper()
	args := strings.Fields(line)
	if args[0] == "ficha" {
		args[0] = testenv.Bin(f, "ficha")
	}
	cmd := exec.Command(testenv.Tool(f, args[0]), args[1:]...)
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), "LC_ALL=C", "XDG_DATA_HOME="+f.dir, "SOFTHSM2_CONF="+filepath.Join(f.dir, "softhsm.conf"))
	out, _ := cmd.CombinedOutput()
	if got := cmd.ProcessState.ExitCode(); got != status {
		f.Fatalf("%s: exit %d, want %d: %s", line, got, status, out)
	}
	for _, word := range words {
		if !bytes.Contains(out, []byte(word)) {
			f.Errorf("%s: no %q in: %s", line, word, out)
		}
	}
	return out
}

func TestCIEFromIssueToRevocation(t *testing.T) {
	f := newCIEFolder(t)
	f.write("partial.json", []byte(strings.Replace(cieStudent, "29/", "", 1)))
	f.run(1, "ficha cie issue partial.json --out card --lang pt-BR", "a data é parcial")
	f.run(2, "ficha cie issue absent.json --out card", "absent.json")
	var card struct{ ID, URL string }
	if err := json.Unmarshal(f.run(0, "ficha cie issue student.json --out card --json", `"serial":1,`, `"verdict":"accepted"`), &card); err != nil {
		t.Fatal(err)
	}
	f.run(0, "pdftotext card/card.pdf -", "SEM FOTO", "SEM VALOR LEGAL")

	const verify = "ficha cie verify --trust card/signer.pem "
	f.run(0, verify+"card/cie.der card/qr-app.png", "EXEMPLO TESTE", "Revocation could not be checked")
	f.run(0, "convert card/qr-app.png -resize 60% -virtual-pixel white -distort Perspective 0,0,40,60,600,0,560,10,0,600,10,540,600,600,590,595 -rotate 33 -blur 0x1.4 photo.jpg")
	f.run(0, verify+"photo.jpg --json", `"not_assessed":["cie.revocation"]`)
	f.run(0, "pdftoppm -r 100 -jpeg -singlefile card/card.pdf front")
	f.run(1, verify+"front.jpg card/card.pdf", card.URL, "cie.address_only")
	f.run(1, verify+"card/cie.der --at 2200-01-01", "cie.period")
	f.run(1, "ficha cie verify card/cie.der", "cie.chain")
	f.run(1, verify+"student.json", "file.unreadable")
	f.run(2, "ficha cie verify card/cie.der --trust student.json", "student.json")

	f.run(0, "ficha cie lcar", "number 1")
	f.run(0, verify+"card/cie.der --lcar lcar.crl --json", `"not_assessed":[]`)
	f.run(2, "ficha cie revoke 2", "no such student card")
	f.run(0, "ficha cie revoke card/cie.der --reason lost", card.ID)
	f.run(0, "ficha cie lcar --json", `"number":2`, `"revoked":1`)
	f.run(1, verify+"card/qr-app.png --lcar lcar.crl", "was revoked")
	f.run(0, "ficha cie list", "revoked", "EXEMPLO TESTE")
	f.run(0, "ficha cie files "+card.URL+" --out again")
	f.run(0, "diff -r card again")
	f.run(0, "ficha cie erase 1")
	f.run(2, "ficha cie files 1 --out again", "no such student card")
}

func TestCIEChecksAndPrintsThePhoto(t *testing.T) {
	f := newCIEFolder(t)
	f.write("face.jpg", synth.Portrait(1, synth.PortraitOptions{}))
	f.write("turned.jpg", synth.Portrait(1, synth.PortraitOptions{Yaw: 30}))
	f.run(1, "ficha cie issue student.json --out card --photo turned.jpg", "face.yaw", "no card was issued")
	f.run(0, "ficha cie issue student.json --out card --json", `"serial":1,`, `"has_photo":true`)
	f.run(0, "pdfimages -list card/card.pdf", "jpeg")
	f.run(1, "ficha cie verify face.jpg", "No QR code")
}

func TestCIESignsOnAToken(t *testing.T) {
	f := newCIEFolder(t)
	f.write("softhsm.conf", fmt.Appendf(nil, "directories.tokendir = %s\n", t.TempDir()))
	f.write("pin", []byte("\ufeff7351\r\n"))
	f.write("wrong", []byte("0000"))
	f.run(0, "openssl req -x509 -newkey rsa:2048 -nodes -days 900 -subj /CN=EXEMPLO -keyout key.pem -out eea.pem")
	f.run(0, "softhsm2-util --init-token --free --label eea --pin 7351 --so-pin 12345678")
	f.run(0, "softhsm2-util --import key.pem --token eea --label a3 --id 01 --pin 7351")
	const issue = "ficha cie issue student.json --out card --data data --json --public-url https://cie.example.org --entity-phone 0800 --signer-chain eea.pem"
	const onToken = issue + " --pkcs11-module /usr/lib/softhsm/libsofthsm2.so"
	f.run(2, issue, "--signer or --pkcs11-module")
	f.run(2, onToken, "--pin-file")
	f.run(2, onToken+" --pin-file wrong", "refused the PIN")
	f.run(0, onToken+" --pin-file pin", `"serial":1,`, `"test":false`)
	f.run(0, "ficha cie verify card/cie.der --trust eea.pem")
	f.run(0, issue+" --signer key.pem", `"serial":2,`)
}
