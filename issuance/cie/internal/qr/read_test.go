package qr

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"ficha/internal/testenv"
)

// shot describes a simulated photograph. Blur is a standard deviation in modules.
type shot struct {
	name                         string
	module, tilt, blur, lens     float64
	noise, shade                 float64
	negative, mirrored, squareOn bool
}

var shots = []shot{
	{name: "screenshot", module: 2, squareOn: true},
	{name: "turned", module: 4, noise: 3},
	{name: "small", module: 2.5, blur: 0.2, noise: 3},
	{name: "blurred", module: 5, blur: 0.5, noise: 2},
	{name: "perspective", module: 5, tilt: 0.3, blur: 0.2, noise: 3},
	{name: "lens", module: 5, lens: 0.025, blur: 0.2, noise: 3},
	{name: "shadow", module: 4, blur: 0.2, noise: 6, shade: 0.7},
	{name: "everything", module: 5, tilt: 0.2, blur: 0.38, lens: 0.01, noise: 5, shade: 0.5},
	{name: "negative", module: 3, negative: true},
	{name: "mirrored", module: 3, mirrored: true},
}

func (s shot) take(t testing.TB, data []byte, r *rand.Rand) *image.Gray {
	symbol, err := Encode(data)
	if err != nil {
		t.Fatal(err)
	}
	n := float64(len(symbol))
	side := int((n + 10) * s.module * (1.45 + s.tilt))
	turn, lean := cmplx.Rect(1, r.Float64()*2*math.Pi), cmplx.Rect(s.tilt, r.Float64()*2*math.Pi)
	if s.squareOn {
		turn = 1
	}
	light := make([]float64, side*side)
	for i := range light {
		for _, within := range []point{0.25 + 0.25i, 0.75 + 0.25i, 0.25 + 0.75i, 0.75 + 0.75i} {
			v := scale(complex(float64(i%side-side/2), float64(i/side-side/2))+within, 1/(n*s.module))
			v = scale(v, 1+4*s.lens*real(v*cmplx.Conj(v)))
			v = scale(v, 1/(1+real(v*lean))) * turn
			x, y := math.Floor((real(v)+0.5)*n), math.Floor((imag(v)+0.5)*n)
			if s.mirrored {
				x, y = y, x
			}
			dark := min(x, y) >= 0 && max(x, y) < n && symbol[int(y)][int(x)]
			light[i] += lightness(dark == s.negative) / 4
		}
	}
	light = blurAndTranspose(blurAndTranspose(light, side, s.blur*s.module), side, s.blur*s.module)
	img := image.NewGray(image.Rect(0, 0, side, side))
	for i, l := range light {
		img.Pix[i] = uint8(min(max((30+200*l)*(1-s.shade*float64(i%side)/float64(side))+r.NormFloat64()*s.noise, 0), 255))
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: 80}); err != nil {
		t.Fatal(err)
	}
	saved, err := jpeg.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return saved.(*image.Gray)
}

func blurAndTranspose(in []float64, side int, sigma float64) []float64 {
	radius := int(3 * sigma)
	var kernel []float64
	var total float64
	for k := -radius; k <= radius; k++ {
		kernel = append(kernel, math.Exp(-float64(k*k)/(2*sigma*sigma+1e-9)))
		total += kernel[k+radius]
	}
	out := make([]float64, len(in))
	for i := range in {
		x, y := i%side, i/side
		var sum float64
		for k, weight := range kernel {
			sum += weight * in[y*side+min(max(x+k-radius, 0), side-1)]
		}
		out[x*side+y] = sum / total
	}
	return out
}

func randomBytes(r *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

func TestReadsPhotographs(t *testing.T) {
	for i, s := range shots {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			r := rand.New(rand.NewPCG(1, uint64(i)))
			for _, size := range []int{60, 950} {
				data := randomBytes(r, size)
				if got, _ := Read(s.take(t, data, r)); !bytes.Equal(got, data) {
					t.Errorf("a code of %d bytes came back as %d", size, len(got))
				}
			}
		})
	}
}

func TestReadsEverySize(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(2, 0))
	for size := 1; size < 2900; size = size*2 + r.IntN(9) {
		data := randomBytes(r, size)
		if got, _ := Read(shot{module: 3, squareOn: true}.take(t, data, r)); !bytes.Equal(got, data) {
			t.Errorf("a code of %d bytes came back as %d", size, len(got))
		}
	}
}

func TestFindsNothingInNoiseOrSlivers(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(3, 0))
	for _, size := range []image.Point{{}, {1, 1}, {9000, 1}, {2, 6000}, {420, 420}} {
		img := &image.Gray{Pix: randomBytes(r, size.X*size.Y), Stride: size.X, Rect: image.Rectangle{Max: size}}
		if data, ok := Read(img); ok {
			t.Errorf("read %q from noise of %v", data, size)
		}
	}
}

func TestEncodeRefusesWhatNoCodeHolds(t *testing.T) {
	if _, err := Encode(make([]byte, 3000)); err == nil {
		t.Error("encoded 3000 bytes")
	}
}

// FuzzRead damages a small picture of a code: each three bytes paint one patch.
func FuzzRead(f *testing.F) {
	clean := shot{module: 2, squareOn: true}.take(f, []byte("https://cie.example/k"), rand.New(rand.NewPCG(4, 0)))
	f.Add([]byte{}, uint8(0))
	f.Add([]byte{30, 30, 0, 60, 60, 255}, uint8(20))
	f.Fuzz(func(_ *testing.T, patches []byte, crop uint8) {
		img := &image.Gray{Pix: bytes.Clone(clean.Pix), Stride: clean.Stride, Rect: clean.Rect}
		for ; len(patches) >= 3; patches = patches[3:] {
			for i := range 4 {
				img.Pix[(int(patches[1])+i/2)%img.Rect.Dy()*img.Stride+(int(patches[0])+i%2)%img.Rect.Dx()] = patches[2]
			}
		}
		Read(img.SubImage(img.Rect.Inset(int(crop) % 32)).(*image.Gray))
	})
}

// BenchmarkReadAgainstZBar reports the share of simulated photographs of a certificate's code that each reader gets right.
func BenchmarkReadAgainstZBar(b *testing.B) {
	zbar, path := testenv.Tool(b, "zbarimg"), filepath.Join(b.TempDir(), "shot.jpg")
	const each = 3
	var ours, theirs, all float64
	for seed := uint64(100); b.Loop(); seed++ {
		for i := range each * len(shots) {
			r := rand.New(rand.NewPCG(seed, uint64(i)))
			data := randomBytes(r, 950)
			img := shots[i/each].take(b, data, r)
			var file bytes.Buffer
			if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: 100}); err != nil {
				b.Fatal(err)
			}
			if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
				b.Fatal(err)
			}
			got, _ := Read(img)
			peer, _ := exec.Command(zbar, "-q", "--nodbus", "--raw", "-Sdisable", "-Sqrcode.enable", "-Sbinary", path).Output()
			if !bytes.Equal(got, data) {
				b.Log("missed:", shots[i/each].name)
			}
			ours, theirs, all = ours+lightness(bytes.Equal(got, data)), theirs+lightness(bytes.Equal(peer, data)), all+1
		}
	}
	b.ReportMetric(100*ours/all, "%read")
	b.ReportMetric(100*theirs/all, "%read-by-zbar")
}
