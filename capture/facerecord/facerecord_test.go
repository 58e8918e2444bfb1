package facerecord

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"ficha/internal/testenv"
)

const jpegStart, jp2Start = "\xFF\xD8\xFF", "\x00\x00\x00\x0CjP  "

func randomRecord(seed uint64) Record {
	r := rand.New(rand.NewPCG(seed, 1))
	length := func() int { return r.IntN(1 << r.IntN(17)) }
	record := Record{
		Standard: "ISO/IEC 39794-5", Image: append([]byte(jpegStart), make([]byte, length())...),
		Width: length(), Height: length(), HeadWidth: length(), InterEye: length(), EyeToMouth: length(), HeadLength: length(),
	}
	if r.IntN(2) == 0 {
		record.Image, record.Lossless = []byte(jp2Start), r.IntN(2) == 0
	}
	if r.IntN(4) > 0 {
		record.Pose = &Pose{r.IntN(361) - 180, r.IntN(361) - 180, r.IntN(361) - 180}
	}
	for range r.IntN(5) {
		record.Landmarks = append(record.Landmarks, Landmark{points[r.IntN(len(points))], length(), length()})
	}
	return record
}

func TestReadsWhatItWritesAndRefusesEveryTruncation(t *testing.T) {
	for seed := range uint64(200) {
		want := randomRecord(seed)
		data, err := Encode(want)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		for n := 0; n < len(data); n += 1 + len(data)/200 {
			if _, err := Decode(data[:n]); err == nil {
				t.Fatalf("seed %d: read %d of %d bytes", seed, n, len(data))
			}
		}
	}
}

func TestReadsEveryCorpusRecord(t *testing.T) {
	for name, want := range map[string]struct {
		standard, start string
		width, height   int
	}{
		"19794/dg2_bsi2008.bin":              {"19794-5:2005, DG2", jp2Start, 337, 449},
		"19794/gmrtd_2005.bin":               {"19794-5:2005", jpegStart, 148, 70},
		"19794/mosip_face_auth.iso":          {"19794-5:2011", jp2Start, 240, 320},
		"19794/mosip_face_registration.iso":  {"19794-5:2011", jp2Start, 240, 320},
		"39794/dg2_silver_all_fields.dat":    {"39794-5, DG2", jp2Start, 572, 731},
		"39794/dg2_silver_mandatory.dat":     {"39794-5, DG2", jp2Start, 0, 0},
		"39794/record_silver_all_fields.der": {"39794-5", jp2Start, 572, 731},
		"39794/record_silver_mandatory.der":  {"39794-5", jp2Start, 0, 0},
		"39794/sample-39794-5-ed-1-v1.der":   {"39794-5", jpegStart, 0, 0},
	} {
		got, err := Decode(testenv.Read(t, testenv.Shared(t, "corpus/face/iso", name)))
		if err != nil || got.Standard != "ISO/IEC "+want.standard || !bytes.HasPrefix(got.Image, []byte(want.start)) ||
			got.Width != want.width || got.Height != want.height {
			t.Errorf("%s: %s, %dx%d, %v", name, got.Standard, got.Width, got.Height, err)
		}
		if strings.Contains(name, "all_fields") && (got.Pose == nil || len(got.Landmarks) != 1) {
			t.Errorf("%s: pose %v, landmarks %v", name, got.Pose, got.Landmarks)
		}
	}
	if Is(testenv.Read(t, testenv.Shared(t, "corpus/face/iso/39794/sample-39794-4-ed-1-v1.der"))) {
		t.Error("a finger record was taken for a face")
	}
}

func TestWritesTheICAOSampleByteForByte(t *testing.T) {
	sample := testenv.Read(t, testenv.Shared(t, "corpus/face/iso/39794/record_silver_mandatory.der"))
	record, _ := Decode(sample)
	if got, err := Encode(record); !bytes.Equal(got, sample[4:]) { // The sample starts with DG2's wrapper.
		t.Errorf("differs (%v)", err)
	}
}

// Erlang's ASN.1 compiler decodes each record by the ICAO modules, checking ranges, and writes it again as DER.
// Anything that the modules do not name would be dropped, so equal bytes show that all of it conforms.
func TestValidatesAgainstTheICAOModules(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run := func(tool string, args ...string) string {
		cmd := exec.Command(testenv.Tool(t, tool), args...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", tool, err, out)
		}
		return strings.Join(strings.Fields(string(out)), "")
	}
	run("erlc", append([]string{"-bber", "+der"}, testenv.SharedFiles(t, "corpus/face/iso/asn1/*.asn")...)...)
	known, _ := Encode(Record{
		Image: []byte(jpegStart), Width: 480, Height: 640, Pose: &Pose{-3, 128, 0}, Landmarks: []Landmark{{LeftEye, 300, 290}, {NoseTip, 1, 2}},
	})
	files := [][]byte{known, bytes.Replace(known, []byte{0x80, 2, 0, 128}, []byte{0x80, 2, 0, 200}, 1)}
	for seed := range uint64(24) {
		data, _ := Encode(randomRecord(seed))
		files = append(files, data)
	}
	for i, data := range files {
		if err := os.WriteFile(filepath.Join(dir, string(rune('a'+i))+".der"), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out := run("erl", "-noshell", "-eval", `M = 'ID-ICAO-ISO-IEC-39794-5-ed-1-v1',
		Read = fun(F) -> {ok, B} = file:read_file(F), {B, M:decode('FaceImageDataBlock', B)} end,
		Valid = fun(F) -> case Read(F) of {B, {ok, V}} -> {ok, B} == M:encode('FaceImageDataBlock', V); _ -> false end end,
		io:format("~p invalid=~p", [Read("a.der"), [F || F <- filelib:wildcard("*.der"), not Valid(F)]]), halt().`)
	for _, want := range []string{
		`invalid=["b.der"]`, "{code,jpeg}", "{'ImageSizeBlock',480,640}", "{'AngleDataBlock',-3,", "'mpeg4PointCode-12-01'", "'mpeg4PointCode-09-03'", "300,290}",
	} {
		if !strings.Contains(out, want) {
			t.Errorf("no %s in %s", want, out)
		}
	}
}

const legacySample = "FAC\x00010\x00\x00\x00\x00\x39\x00\x01\x00\x00\x00\x2b\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x01\x06\xb0\x00\x00\x00" +
	"\x01\xc2\x00\x10\x00\x20\x00\x00\x01\x00\x01\xe0\x02\x80\x01\x00\x00\x00\x00\x00" + jpegStart

func TestLegacyPoseAndLandmarks(t *testing.T) {
	want := Record{
		Standard: "ISO/IEC 19794-5:2005", Image: []byte(jpegStart), Width: 480, Height: 640,
		Pose: &Pose{0, 10, -10}, Landmarks: []Landmark{{RightEye, 16, 32}},
	}
	if got, err := Decode([]byte(legacySample)); !reflect.DeepEqual(got, want) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestRefusesWhatTheProfileCannotHold(t *testing.T) {
	if _, err := Encode(Record{Image: []byte("\x89PNG")}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("PNG: %v", err)
	}
	for _, record := range []Record{{Width: 1 << 16}, {Pose: &Pose{Yaw: 181}}, {Landmarks: []Landmark{{0xFF, 1, 1}}}, {Landmarks: []Landmark{{Chin, -1, 1}}}} {
		record.Image = []byte(jpegStart)
		if _, err := Encode(record); err == nil {
			t.Errorf("wrote %+v", record)
		}
	}
}

func FuzzDecode(f *testing.F) {
	data, _ := Encode(Record{Image: []byte(jpegStart), Width: 4, Height: 5, InterEye: 9, Pose: &Pose{}, Landmarks: []Landmark{{Chin, 1, 2}}})
	long := func(second byte, content []byte) []byte { return append([]byte{0x7F}, der(second, content)...) }
	f.Add(data)
	f.Add(der(tagDG2, long(0x61, long(0x60, long(0x2E, der(tagWrapper, data))))))
	f.Add([]byte(legacySample))
	f.Add([]byte(strings.Replace(legacySample, "010", "030", 1)))
	f.Fuzz(func(t *testing.T, data []byte) {
		record, err := Decode(data)
		if err != nil {
			return
		}
		if written, err := Encode(record); err == nil {
			again, err := Decode(written)
			again.Standard, again.Lossless = record.Standard, record.Lossless
			if err != nil || !reflect.DeepEqual(again, record) {
				t.Fatalf("%+v came back as %+v, %v", record, again, err)
			}
		}
	})
}
