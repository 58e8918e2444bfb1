package issuance

import (
	"archive/zip"
	"bytes"
	"crypto/ed25519"
	"encoding/base64"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"ficha/enroll"
	"ficha/internal/civil"
	"ficha/internal/testenv"
	"ficha/internal/testenv/rig"
)

var (
	submitted  = time.Date(2026, 3, 2, 15, 0, 0, 0, time.UTC)
	testSigner = must(NewSigner(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))))
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func pack(t testing.TB, uploaded rig.Files) []byte {
	a := must(rig.Checker(t).Check(t.Context(), enroll.Submission{Files: uploaded, Date: civil.Of(submitted)}))
	approved := must(a.Approve(enroll.Enrollment{ID: "example", Revision: 1, Dossier: enroll.Dossier{SubmittedAt: submitted}}))
	return must(Packer{Signer: testSigner}.Pack(approved))
}

var drawn struct {
	sync.Once
	pkg []byte
}

func drawnPackage(t testing.TB) []byte {
	drawn.Do(func() { drawn.pkg = pack(t, rig.Applicant(1, nil)) })
	return bytes.Clone(drawn.pkg)
}

func contents(pkg []byte) files {
	f, _ := unzip(pkg)
	return f
}

// signedAgain is a package that is wrong although its signer vouches for it.
func signedAgain(f files) []byte {
	delete(f, manifestFile)
	delete(f, signatureFile)
	_ = f.addJSON(manifestFile, newManifest(enroll.Report{SubmittedAt: submitted}, f))
	f[signatureFile] = must(testSigner.sign(f[manifestFile]))
	return must(f.zip(submitted))
}

func TestAPackageHasTheContractsFilesAndTheSameBytesEachTime(t *testing.T) {
	pkg := drawnPackage(t)
	want := strings.Fields(`cin/card.json cin/proof.pdf face/card.jpg face/digital.jpg face/paper.jpg face/record.der fingers/1.wsq fingers/10.wsq
		fingers/2.wsq fingers/3.wsq fingers/4.wsq fingers/5.wsq fingers/6.wsq fingers/7.wsq fingers/8.wsq fingers/9.wsq fingers/minutiae.fmr
		manifest.json manifest.jws record.json report.json signature/digital.png signature/print.png transaction.an2`)
	if got := slices.Sorted(maps.Keys(contents(pkg))); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if v := Verify(pkg, testSigner.public); !v.Valid || !v.SignerTrusted || v.Repacked || v.ID != "example" {
		t.Errorf("%+v", v)
	}
	if !bytes.Equal(pkg, pack(t, rig.Applicant(1, nil))) {
		t.Error("a second run gave other bytes")
	}
}

func TestOnlyAVerdictCanBePacked(t *testing.T) {
	if _, err := (Packer{Signer: testSigner}).Pack(enroll.Approved{}); err == nil {
		t.Error("an approval that no verdict made was packed")
	}
}

func TestAnyChangedByteIsNoticed(t *testing.T) {
	pkg, random := drawnPackage(t), rand.New(rand.NewPCG(5, 6))
	const structure = 120
	for i := range 3 * structure {
		// The first header, the end of the directory, and anywhere.
		at := [...]int{i / 3, len(pkg) - 1 - i/3, random.IntN(len(pkg))}[i%3]
		bit := byte(1) << random.IntN(8)
		if pkg[at] ^= bit; Verify(pkg, nil).Valid {
			t.Errorf("byte %d of %d changed unnoticed", at, len(pkg))
		}
		pkg[at] ^= bit
	}
	if Verify(append(pkg, 0), nil).Valid {
		t.Error("an added byte went unnoticed")
	}
}

func TestTamperingIsNamed(t *testing.T) {
	for name, tamper := range map[string]func(files){
		recordFile:    func(f files) { f[recordFile] = bytes.Replace(f[recordFile], []byte("BRA"), []byte("PRT"), 1) },
		proofFile:     func(f files) { delete(f, proofFile) },
		"extra.txt":   func(f files) { f["extra.txt"] = []byte("x") },
		signatureFile: func(f files) { f[manifestFile] = append(f[manifestFile], ' ') },
	} {
		f := contents(drawnPackage(t))
		tamper(f)
		if v := Verify(must(f.zip(submitted)), nil); v.Valid || v.Problems[0].File != name {
			t.Errorf("%s: %+v", name, v)
		}
	}
	other, _, _ := ed25519.GenerateKey(nil)
	if Verify(drawnPackage(t), other).Valid {
		t.Error("another key passed")
	}
}

func TestLimitsAreCheckedOnTheBytesEvenIfSigned(t *testing.T) {
	for name, spoil := range map[string]func(files) []byte{
		facePaperFile:      func(f files) []byte { return append(f[facePaperFile], make([]byte, 200_000)...) },
		faceCardFile:       func(f files) []byte { return f[facePaperFile] },
		signaturePrintFile: func(f files) []byte { return f[signatureSmallFile] },
		signatureSmallFile: func(f files) []byte { return f[signaturePrintFile] },
		fingerFile(4):      func(files) []byte { return nil },
		fingerFile(5):      func(f files) []byte { return f[faceCardFile] },
	} {
		f := contents(drawnPackage(t))
		f[name] = spoil(f)
		if v := Verify(signedAgain(f), nil); len(v.Problems) != 1 || v.Problems[0].File != name {
			t.Errorf("%s: %+v", name, v)
		}
	}
}

func TestAPackageZippedAgainIsValidAndSaysSo(t *testing.T) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, data := range contents(drawnPackage(t)) {
		must(must(archive.Create(name)).Write(data))
	}
	_ = archive.Close()
	if v := Verify(out.Bytes(), nil); !v.Valid || !v.Repacked || v.SignerTrusted {
		t.Errorf("%+v", v)
	}
}

func run(t *testing.T, dir string, stdin []byte, program string, args ...string) string {
	t.Helper()
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdin = dir, bytes.NewReader(stdin)
	printed, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, printed)
	}
	return string(printed)
}

func TestOtherProgramsReadAPackage(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, drawnPackage(t), testenv.Tool(t, "jar"), "x") // Java's streaming reader is the strictest.
	jws := testenv.Read(t, filepath.Join(dir, signatureFile))
	dot := bytes.LastIndexByte(jws, '.')
	for name, data := range map[string][]byte{"signed": jws[:dot], "sig": must(base64.RawURLEncoding.DecodeString(string(jws[dot+1:]))), "key.pem": testSigner.PublicPEM()} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	run(t, dir, nil, testenv.Tool(t, "openssl"), "pkeyutl", "-verify", "-pubin", "-inkey", "key.pem", "-rawin", "-in", "signed", "-sigfile", "sig")
	got := run(t, dir, nil, testenv.Tool(t, "identify"), "-units", "PixelsPerInch", "-format", "%[colorspace] %[fx:round(resolution.x)];", facePaperFile, faceCardFile)
	if got != "sRGB 300;Gray 300;" {
		t.Errorf("ImageMagick sees %s", got)
	}
}

func TestEachKindOfSigningKey(t *testing.T) {
	openssl, dir := testenv.Tool(t, "openssl"), t.TempDir()
	for args, usable := range map[string]bool{
		"genpkey -algorithm ed25519": true, "ecparam -genkey -name prime256v1": true, "genrsa -traditional 2048": true,
		"genrsa 1024": false, "ecparam -genkey -name secp384r1": false,
	} {
		signer, err := ParseSigner([]byte(run(t, dir, nil, openssl, strings.Fields(args)...)))
		if (err == nil) != usable {
			t.Fatalf("%s: %v", args, err)
		}
		if usable {
			f := contents(drawnPackage(t))
			f[signatureFile] = must(signer.sign(f[manifestFile]))
			if v := Verify(must(f.zip(submitted)), must(ParsePublicKey(signer.PublicPEM()))); !v.Valid {
				t.Errorf("%s: %+v", args, v)
			}
		}
	}
}

func TestTheSampleWithTwoMissingFingersCarriesItsCodes(t *testing.T) {
	f := contents(pack(t, rig.Sample(t, "two-missing")))
	if compact := strings.Join(strings.Fields(string(f[recordFile])), ""); !strings.Contains(compact, `"unavailable_fingers":["3XX","10UP"]`) || f[fingerFile(3)] != nil || f[signaturePrintFile] != nil {
		t.Errorf("the record is %s", compact)
	}
	t.Run("NBIS", func(t *testing.T) {
		reader, dir := filepath.Join(testenv.Peer(t, "FICHA_PEER_NBIS"), "an2k2txt"), t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "t.an2"), f[transactionFile], 0o600); err != nil {
			t.Fatal(err)
		}
		run(t, dir, nil, reader, "t.an2", "t.txt")
		var codes string
		for line := range strings.Lines(string(testenv.Read(t, filepath.Join(dir, "t.txt")))) {
			if _, item, found := strings.Cut(line, "[14.018]="); found {
				codes += strings.TrimRight(item, "\x1f\n")
			}
		}
		if codes != "3XX10UP" {
			t.Errorf("an2k2txt shows %q", codes)
		}
	})
}

func TestAConformingWSQIsDeliveredByteForByte(t *testing.T) {
	uploaded := rig.Sample(t, "complete")
	f := contents(pack(t, uploaded))
	for slot, file := range uploaded {
		if p, finger := slot.Finger(); finger && !bytes.Equal(f[fingerFile(p)], file.Data) {
			t.Errorf("%s was compressed again", slot)
		}
	}
}

func FuzzVerify(f *testing.F) {
	f.Add(signedAgain(files{recordFile: []byte("{}"), facePaperFile: []byte("\xff\xd8\xff")}))
	f.Fuzz(func(t *testing.T, pkg []byte) {
		if v := Verify(pkg, nil); v.Valid || len(v.Problems) == 0 {
			t.Error(v)
		}
	})
}
