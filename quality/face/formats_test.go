package face_test

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ficha/capture"
	"ficha/capture/facerecord"
	"ficha/internal/testenv"
	"ficha/quality"
	"ficha/quality/face"
)

// good is a compliant photo, cut down so that converting it costs little, and off centre so that a wrong turn shows.
func good(t *testing.T) photo {
	return decoded(sample(t, "complete")).cropped(image.Rect(170, 100, 1130, 1220))
}

// converted runs shell commands in a folder that holds in.bmp and p3.icc, and returns the file named out.*.
func converted(t *testing.T, p photo, commands string) []byte {
	t.Helper()
	testenv.Tool(t, "convert")
	dir := t.TempDir()
	if err := errors.Join(os.WriteFile(dir+"/in.bmp", p.bmp(), 0o600), os.WriteFile(dir+"/p3.icc", profile(p3Primaries), 0o600),
		os.WriteFile(dir+"/srgb.icc", profile(sRGBPrimaries), 0o600)); err != nil {
		t.Fatal(err)
	}
	shell := exec.Command("sh", "-ec", commands)
	shell.Dir = dir
	output, err := shell.CombinedOutput()
	made, _ := filepath.Glob(dir + "/out.*")
	if err != nil || len(made) != 1 {
		t.Fatalf("%s: %v\n%s", commands, err, output)
	}
	return testenv.Read(t, made[0])
}

// The primaries in XYZ under D50.
var (
	sRGBPrimaries = [3][3]float64{{0.4361, 0.2225, 0.0139}, {0.3851, 0.7169, 0.0971}, {0.1431, 0.0606, 0.7141}}
	p3Primaries   = [3][3]float64{{0.5151, 0.2412, -0.0011}, {0.2920, 0.6922, 0.0419}, {0.1571, 0.0666, 0.7841}}
)

// profile writes an ICC profile with the sRGB curve.
func profile(primaries [3][3]float64) []byte {
	fixed := func(prefix string, values ...float64) []byte {
		data := []byte(prefix)
		for _, v := range values {
			data = binary.BigEndian.AppendUint32(data, uint32(int32(math.Round(v*65536))))
		}
		return data
	}
	const xyz = "XYZ \x00\x00\x00\x00"
	curve := fixed("para\x00\x00\x00\x00\x00\x03\x00\x00", 2.4, 1/1.055, 0.055/1.055, 1/12.92, 0.04045)
	tags := []string{"wtpt", "rXYZ", "gXYZ", "bXYZ", "rTRC", "gTRC", "bTRC"}
	bodies := [][]byte{fixed(xyz, 0.9642, 1, 0.8249), fixed(xyz, primaries[0][:]...), fixed(xyz, primaries[1][:]...), fixed(xyz, primaries[2][:]...), curve, curve, curve}
	file := make([]byte, 128)
	copy(file[8:], "\x04\x00\x00\x00mntrRGB XYZ ")
	copy(file[36:], "acsp")
	copy(file[68:], []byte{0, 0, 0xf6, 0xd6, 0, 1, 0, 0, 0, 0, 0xd3, 0x2d})
	file = binary.BigEndian.AppendUint32(file, uint32(len(tags)))
	end := len(file) + 12*len(tags)
	for i, tag := range tags {
		file = binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(append(file, tag...), uint32(end)), uint32(len(bodies[i])))
		end += len(bodies[i])
	}
	binary.BigEndian.PutUint32(file, uint32(end))
	return append(file, slices.Concat(bodies...)...)
}

func tagged(jpeg []byte, orientation byte) []byte {
	exif := "\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00"
	return slices.Concat(jpeg[:2], []byte(exif), jpeg[2:])
}

// cheek returns the mean colour of a patch of skin in a paper rendition.
func cheek(paper []byte) (mean [3]float64) {
	p := decoded(paper)
	patch := image.Rect(p.Rect.Dx()*30/100, p.Rect.Dy()*52/100, p.Rect.Dx()*38/100, p.Rect.Dy()*60/100)
	for i, level := range p.cropped(patch).Pix {
		if i%4 < 3 {
			mean[i%4] += float64(level) / float64(patch.Dx()*patch.Dy())
		}
	}
	return mean
}

func TestEveryFormatGivesTheResultOfTheCleanPhoto(t *testing.T) {
	t.Parallel()
	const toP3 = "convert in.bmp -profile srgb.icc -profile p3.icc "
	p, o := good(t), defaults()
	o.Renditions = true
	clean, jpeg := analyse(t, p.bmp(), o), p.jpeg(95)
	if !accepted(clean.Result) {
		t.Fatal(clean.Result.Findings)
	}
	record, err := facerecord.Encode(facerecord.Record{Image: jpeg})
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{
		"base64": []byte(base64.StdEncoding.EncodeToString(jpeg)), "39794-5 record": record,
		"JPEG with a trailer": append(slices.Clone(jpeg), "maker notes"...), "EXIF 0": tagged(jpeg, 0), "EXIF that is wrong": tagged(jpeg, 6),
	}
	for i, stored := range []string{"", "-flop", "-rotate 180", "-flip", "-transpose", "-rotate 270", "-transverse", "-rotate 90"} {
		file := converted(t, p, "convert in.bmp "+stored+" out.jpg")
		files[fmt.Sprint("EXIF ", i+1)] = tagged(file, byte(i+1))
		if strings.HasPrefix(stored, "-rotate") {
			files["untagged "+stored] = file
		}
	}
	for name, commands := range map[string]string{
		"progressive":     "convert in.bmp -interlace JPEG out.jpg",
		"CMYK":            "convert in.bmp -colorspace CMYK out.jpg",
		"16-bit PNG":      "convert in.bmp -depth 16 -quality 10 PNG48:out.png",
		"transparent PNG": `convert in.bmp \( +clone -fill white -colorize 100 -fill black -draw 'rectangle 0,0 15,15' \) -alpha off -compose CopyOpacity -composite -quality 10 out.png`,
		"32-bit BMP":      "convert in.bmp -alpha on -channel A -evaluate set 0 +channel -define bmp3:alpha=true BMP3:out.bmp",
		"JPEG 2000":       "opj_compress -i in.bmp -o out.jp2 -r 10",
		"J2K codestream":  "opj_compress -i in.bmp -o out.j2k -r 10",
		"WebP":            toP3 + "-quality 10 p3.png; cwebp -q 92 -m 0 -metadata icc p3.png -o out.webp",
		"HEIC":            toP3 + "-quality 98 p3.jpg; heif-enc -q 60 -p preset=ultrafast p3.jpg -o out.heic",
		"TIFF":            toP3 + "-rotate 270 -orient RightTop -compress LZW out.tif",
		"CMYK TIFF":       "convert in.bmp -colorspace CMYK out.tif",
		"Display P3 JPEG": toP3 + "out.jpg",
		"Display P3 PNG":  toP3 + "-quality 10 out.png",
	} {
		files[name] = converted(t, p, commands)
	}
	named := slices.Clone(files["HEIC"])
	copy(named[bytes.Index(named, []byte("colrprof")):], "colrnclx\x00\x0c\x00\x0d\x00\x06\x80")
	files["HEIC that only names Display P3"] = named
	for name, file := range files {
		a := analyse(t, file, o)
		if !accepted(a.Result) {
			t.Errorf("%s: %v", name, a.Result.Findings)
			continue
		}
		for measure, tolerance := range map[string]float64{"inter_eye_px": 2, "roll_deg": 0.5, "yaw_deg": 1, "crop_left_px": 12, "width_px": 0} {
			if got, want := a.Result.Measures[measure], clean.Result.Measures[measure]; math.Abs(got-want) > tolerance {
				t.Errorf("%s: %s is %g, want %g", name, measure, got, want)
			}
		}
		// Display P3 read as sRGB would take 6 levels from red less blue.
		if got, want := cheek(a.Paper), cheek(clean.Paper); math.Abs(got[0]-got[2]-want[0]+want[2]) > 2.5 || math.Abs(got[1]-want[1]) > 4 {
			t.Errorf("%s: the cheek is %.1f, want %.1f", name, got, want)
		}
		told := slices.ContainsFunc(a.Result.Findings, func(f quality.Finding) bool { return f.Code == "face.turned" })
		if told != (strings.HasPrefix(name, "untagged") || name == "EXIF that is wrong") {
			t.Errorf("%s: face.turned is %v", name, told)
		}
	}
}

func TestPhotosOf48Megapixels(t *testing.T) {
	t.Parallel()
	o := defaults()
	o.Renditions = true
	for name, commands := range map[string]string{
		"near": "convert in.bmp -filter Triangle -resize 535% -background '#dcdddf' -gravity center -extent 8000x6000 -quality 90 out.jpg",
		"far":  "convert in.bmp -background '#dcdddf' -extent 8000x6000-4100-3000 -quality 92 out.jpg",
	} {
		a := analyse(t, converted(t, good(t), commands), o)
		if !accepted(a.Result) || a.Result.Measures["width_px"] != 8000 {
			t.Fatalf("%s: %v", name, a.Result)
		}
		if size := decoded(a.Digital).Rect.Dx(); size != 750 {
			t.Errorf("%s: the digital portrait is %d pixels wide", name, size)
		}
	}
}

func TestTransparentBackgroundIsWhite(t *testing.T) {
	t.Parallel()
	cutOut := good(t).before(func(_, _ int) [3]byte { return [3]byte{0, 255, 0} })
	o := defaults()
	o.Renditions = true
	a := analyse(t, converted(t, cutOut, "convert in.bmp -transparent lime -quality 10 PNG32:out.png"), o)
	if !accepted(a.Result) || slices.Min(decoded(a.Paper).Pix[:3]) < 253 {
		t.Errorf("%v, with the corner %v", a.Result.Findings, decoded(a.Paper).Pix[:3])
	}
}

func TestBadInputGetsItsOwnFinding(t *testing.T) {
	t.Parallel()
	p := good(t)
	jpeg, progressive := p.jpeg(90), converted(t, p, "convert in.bmp -interlace JPEG out.jpg")
	huge := blank(8, 8).jpeg(90)
	copy(huge[bytes.Index(huge, []byte{0xff, 0xc0})+5:], []byte{0x7f, 0, 0x7f, 0})
	half := func(file []byte) []byte { return file[:len(file)/2] }
	small := p.scaled(0.2)
	formats := func(name string) []byte { return testenv.Read(t, testenv.Shared(t, "corpus/face/formats", name)) }
	for name, c := range map[string]struct {
		file []byte
		code string
	}{
		"empty":                     {nil, "file.unreadable"},
		"text":                      {[]byte("not a photo at all, only some words"), "file.unreadable"},
		"truncated JPEG":            {half(jpeg), "file.unreadable"},
		"JPEG short of a few rows":  {jpeg[:len(jpeg)-2000], "file.unreadable"},
		"truncated, with an end":    {append(slices.Clone(half(jpeg)), 0xff, 0xd9), "file.unreadable"},
		"progressive, a scan short": {progressive[:bytes.LastIndex(progressive, []byte{0xff, 0xc4})], "file.unreadable"},
		"truncated PNG":             {half(converted(t, small, "convert in.bmp out.png")), "file.unreadable"},
		"truncated JPEG 2000":       {half(converted(t, small, "opj_compress -i in.bmp -o out.jp2")), "file.unreadable"},
		"truncated WebP":            {half(converted(t, small, "convert in.bmp out.webp")), "file.unreadable"},
		"truncated TIFF":            {half(converted(t, small, "convert in.bmp out.tif")), "file.unreadable"},
		"truncated BMP":             {half(small.bmp()), "file.unreadable"},
		"truncated HEIC":            {formats("example.heic")[:50_000], "file.unreadable"},
		"GIF":                       {converted(t, small, "convert in.bmp out.gif"), "file.unsupported"},
		"a gigapixel header":        {huge, "file.too_large"},
		"1x1":                       {blank(1, 1).jpeg(90), "face.too_small"},
		"one row":                   {blank(5000, 1).jpeg(90), "face.too_small"},
		"black":                     {blank(640, 480).jpeg(90), "face.not_found"},
		"noise":                     {blank(640, 480).toned(func(int, float64) float64 { return 128 }).noisy(60).bmp(), "face.not_found"},
		"landscape":                 {formats("Portrait_6.jpg"), "face.not_found"},
		"HEIC landscape":            {formats("example.heic"), "face.not_found"},
		"grey JPEG":                 {converted(t, p, "convert in.bmp -colorspace Gray out.jpg"), "face.colour"},
		"grey 16-bit PNG":           {converted(t, p, "convert in.bmp -colorspace Gray -depth 16 -quality 10 -define png:bit-depth=16 out.png"), "face.colour"},
	} {
		o := defaults()
		o.Annotate, o.Descriptor, o.Renditions = true, true, true
		r := analyse(t, c.file, o).Result
		if !slices.Equal(stops(r), []string{c.code}) || r.Verdict != quality.Rejected || len(r.NotAssessed) == 0 {
			t.Errorf("%s: %v, want only %s, and some checks not assessed", name, stops(r), c.code)
		}
	}
}

func TestDecodeMatchesAnIndependentReader(t *testing.T) {
	t.Parallel()
	p := good(t).scaled(0.1)
	file := converted(t, p, "opj_compress -n 3 -i in.bmp -o out.jp2")
	colour, err := face.DecodeColour(t.Context(), vision(t), file)
	if err != nil || !bytes.Equal(colour.Pix, p.Pix) {
		t.Fatalf("lossless JPEG 2000 comes back changed: %v", err)
	}
	grey, err := face.DecodeGray(t.Context(), vision(t), file)
	if err != nil || grey.Rect != p.Rect {
		t.Fatal(grey, err)
	}
	for i, level := range grey.Pix {
		if want := 0.299*float64(p.Pix[4*i]) + 0.587*float64(p.Pix[4*i+1]) + 0.114*float64(p.Pix[4*i+2]); math.Abs(float64(level)-want) > 1 {
			t.Fatalf("pixel %d is %d, want %.1f", i, level, want)
		}
	}
	_, err = face.DecodeGray(t.Context(), vision(t), file[:len(file)/2])
	if fault, ok := errors.AsType[*capture.Error](err); !ok || fault.Fault != capture.Unreadable {
		t.Errorf("half a file gives %v", err)
	}
}
