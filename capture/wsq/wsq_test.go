package wsq

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// ridges draws noisy concentric waves.
func ridges(random *rand.Rand, width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	period := 1 + random.Float64()
	for i := range img.Pix {
		radius := math.Hypot(float64(i%width-width/2), float64(i/width-height/3))
		img.Pix[i] = uint8(120 + 100*math.Sin(radius/period) + 15*random.Float64())
	}
	return img
}

func sampleFile(t testing.TB) []byte {
	return mustEncode(t, ridges(rand.New(rand.NewPCG(2, 2)), 67, 53), Options{PPI: 500})
}

// segmentsOf cuts a file after its start marker. A block keeps its data.
func segmentsOf(file []byte) (segments [][]byte) {
	for data := file[2:]; len(data) > 0; {
		marker, body, rest, _ := nextSegment(data)
		if marker == markBlock {
			f := anyTableFile()
			rest, _ = f.readBlock(marker, body, rest)
		}
		segments, data = append(segments, data[:len(data)-len(rest)]), rest
	}
	return segments
}

func anyTableFile() *file { return &file{tables: [8]*huffmanTable{{}, {}}} }

func fileOf(segments ...[]byte) []byte {
	return append([]byte{markerPrefix, markStart}, slices.Concat(segments...)...)
}

func replaceSegment(t testing.TB, file []byte, marker byte, body []byte) []byte {
	segments := segmentsOf(file)
	i := slices.IndexFunc(segments, func(s []byte) bool { return s[1] == marker })
	if i < 0 {
		t.Fatalf("no segment %X", marker)
	}
	segments[i] = appendSegment(nil, marker, body)
	return fileOf(segments...)
}

func TestAnySizeSurvivesARoundTrip(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	for range 400 {
		width, height := 1+random.IntN(1<<random.IntN(8)), 1+random.IntN(1<<random.IntN(8))
		// The finest diagonal detail is never sent, so the picture has none: it is a sum of a row and a column.
		img, across, down := image.NewGray(image.Rect(0, 0, width, height)), ridges(random, width, 1), ridges(random, 1, height)
		for i := range img.Pix {
			img.Pix[i] = across.Pix[i%width]/2 + down.Pix[i/width]/2
		}
		got, info, err := Decode(mustEncode(t, img, Options{BitRate: 8, PPI: 1000}))
		if err != nil || info != (Info{width, height, 1000}) {
			t.Fatalf("%dx%d: %v, %v", width, height, info, err)
		}
		if quality := psnr(img.Pix, got.Pix); quality < 45 {
			t.Errorf("%dx%d: %.1f dB", width, height, quality)
		}
	}
}

func TestFlatImagesAreExact(t *testing.T) {
	for _, grey := range []byte{0, 1, 128, 255} {
		img := &image.Gray{Pix: bytes.Repeat([]byte{grey}, 300*260), Stride: 300, Rect: image.Rect(0, 0, 300, 260)}
		if !bytes.Equal(mustDecode(t, mustEncode(t, img, Options{})).Pix, img.Pix) {
			t.Errorf("grey %d changed", grey)
		}
	}
}

func TestEncodeTakesASubImage(t *testing.T) {
	part := ridges(rand.New(rand.NewPCG(4, 4)), 120, 100).SubImage(image.Rect(13, 7, 93, 77)).(*image.Gray)
	alone := image.NewGray(image.Rect(0, 0, 80, 70))
	for y := range 70 {
		copy(alone.Pix[y*80:][:80], part.Pix[y*part.Stride:])
	}
	if !bytes.Equal(mustEncode(t, part, Options{}), mustEncode(t, alone, Options{})) {
		t.Error("a sub-image is coded differently")
	}
}

func TestEncodeRefusesWhatItCannotWrite(t *testing.T) {
	for _, rate := range []float64{-1, 9, math.NaN()} {
		if _, err := Encode(image.NewGray(image.Rect(0, 0, 8, 8)), Options{BitRate: rate}); err == nil {
			t.Errorf("rate %v was taken", rate)
		}
	}
	for _, r := range []image.Rectangle{{}, image.Rect(0, 0, 65536, 1), image.Rect(0, 0, 8000, 8000)} {
		if _, err := Encode(&image.Gray{Rect: r}, Options{}); err == nil {
			t.Errorf("%v was taken", r)
		}
	}
}

func TestLayoutsThatOtherEncodersWrite(t *testing.T) {
	file := sampleFile(t)
	s := segmentsOf(file)
	com, dtt, dqt, sof, dht0, block1, dht1, block2, block3, eoi := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7], s[8], s[9]
	const blockHeader = 5
	for name, variant := range map[string][]byte{
		"frame first":                  fileOf(sof, dqt, dht1, dht0, dtt, com, block1, block2, block3, eoi),
		"both tables in one segment":   fileOf(com, dtt, dqt, sof, appendSegment(nil, markHuffman, slices.Concat(dht0[4:], dht1[4:])), block1, block2, block3, eoi),
		"comment just before the end":  fileOf(dtt, dqt, sof, dht0, block1, dht1, block2, block3, com, eoi), // JNBIS fails on this.
		"table just before the end":    fileOf(com, dtt, dqt, sof, dht0, block1, dht1, block2, block3, dht0, eoi),
		"two end markers, then a byte": fileOf(com, dtt, dqt, sof, dht0, block1, dht1, block2, block3, eoi, eoi, []byte{0}),
		"padding before markers":       fileOf(com, []byte{0xFF}, dtt, dqt, sof, dht0, block1, []byte{0xFF, 0xFF}, dht1, block2, block3, eoi),
		"a whole byte of padding":      fileOf(com, dtt, dqt, sof, dht0, block1, dht1, block2, block3, []byte{0xFF, 0}, eoi),
		"an empty block":               fileOf(com, dtt, dqt, sof, dht0, block1, dht1, block2, block3, block3[:blockHeader], eoi),
		"a restart marker": fileOf(com, dtt, dqt, sof, appendSegment(nil, markInterval, []byte{0, 1}), dht0, block1, dht1, block2,
			[]byte{markerPrefix, markRestart}, block3[blockHeader:], eoi),
	} {
		img, info, err := Decode(variant)
		if err != nil || info.PPI != 500 || !bytes.Equal(img.Pix, mustDecode(t, file).Pix) {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	file := sampleFile(t)
	s := segmentsOf(file)
	resized := func(width, height int) []byte {
		return replaceSegment(t, file, markFrame, (&frame{width: width, height: height}).bytes())
	}
	for want, damaged := range map[string][]byte{
		"not WSQ":            []byte("hello"),
		"unknown marker":     fileOf([]byte{0xFF, 0xC0, 0, 2}),
		"no frame header":    fileOf(slices.Delete(slices.Clone(s), 3, 4)...),
		"bad frame header":   fileOf(slices.Insert(slices.Clone(s), 3, s[3])...),
		"bad filter table":   replaceSegment(t, file, markFilters, filters{{2, []float32{1}}, {1, []float32{1}}}.bytes()),
		"bad quantization":   replaceSegment(t, file, markQuantizer, make([]byte, 100)),
		"missing Huffman":    fileOf(slices.Delete(slices.Clone(s), 4, 5)...),
		"bad or missing":     replaceSegment(t, file, markHuffman, append([]byte{0, 3, 16: 0}, 1, 2, 3)),
		"bad Huffman code":   replaceSegment(t, file, markHuffman, append([]byte{0, 16: 1}, 1)),
		"more or less data":  resized(67, 80),
		"its size calls for": resized(67, 30),
		"not 0x53":           resized(0, 53),
		"not 9000x9000":      resized(9000, 9000),
	} {
		if _, _, err := Decode(damaged); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestEveryTruncationIsReported(t *testing.T) {
	file := sampleFile(t)
	for n := 2; n < len(file); n++ {
		if _, _, err := Decode(file[:n]); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("%d of %d bytes: %v", n, len(file), err)
		}
	}
}

func TestResolutionComment(t *testing.T) {
	for text, want := range map[string]int{
		"NIST_COM 2\nPPI 500": 500, "NIST_COM 3\r\nPPI 1000\r\nLOSSY 1": 1000, "NIST_COM 2\nPPI 500\x00": 500,
		"NIST_COM 2\nPPI -1": 0, "NIST_COM 2\nSCAN_PPI 300": 0, "PPI 500": 0,
	} {
		if info, err := DecodeConfig(replaceSegment(t, sampleFile(t), markComment, []byte(text))); err != nil || info.PPI != want {
			t.Errorf("%q: %v, %v", text, info, err)
		}
	}
}

func TestBinsSurviveEntropyCoding(t *testing.T) {
	t.Parallel()
	random, ws := rand.New(rand.NewPCG(5, 5)), new(workspace)
	for range 40 {
		var bins []int16
		for range 1 + random.IntN(300) {
			bins = append(bins, make([]int16, random.IntN(1<<random.IntN(1+random.IntN(19))))...)
			bins = append(bins, int16(random.IntN(1<<random.IntN(16))*(1-2*random.IntN(2))))
		}
		var tokens []token
		zeros := 0
		for part := range slices.Chunk(bins, chunk) {
			tokens, zeros = appendBins(tokens, part, zeros)
		}
		tokens = appendRun(tokens, zeros)
		table, got := tableFor(tokens), make([]float32, len(bins))
		err := readBlocks(ws, []block{{table, appendCoded(ws, nil, tokens, table)}}, got)
		if err != nil || !slices.EqualFunc(bins, got, func(b int16, g float32) bool { return float32(b) == g }) {
			t.Fatalf("%d bins changed: %v", len(bins), err)
		}
	}
}

func TestCodesStayWithin16BitsAndAvoidAllOnes(t *testing.T) {
	var frequencies [256]int
	for symbol := 1; symbol <= 40; symbol++ {
		frequencies[symbol] = 1 << symbol
	}
	table := designTable(&frequencies)
	for symbol, c := range table.codes() {
		if c.bits >= 1<<c.length-1 || symbol == 40 && c.length != 1 {
			t.Errorf("symbol %d has code %0*b", symbol, c.length, c.bits)
		}
	}
	if len(table.symbols) != 40 {
		t.Errorf("%d symbols", len(table.symbols))
	}
}

func checkDecode(t *testing.T, data []byte) {
	config, err := DecodeConfig(data)
	if err == nil && config.Width*config.Height > 1<<16 {
		return
	}
	if img, info, err := Decode(data); err == nil && (info != config || len(img.Pix) != info.Width*info.Height) {
		t.Errorf("the header says %v, and the image %v", config, info)
	}
}

func TestChangedBytesNeverPanic(t *testing.T) {
	t.Parallel()
	random, file := rand.New(rand.NewPCG(6, 6)), sampleFile(t)
	for range 3000 {
		changed := bytes.Clone(file)
		for range 1 + random.IntN(3) {
			changed[random.IntN(len(changed))] = byte(random.Uint32())
		}
		checkDecode(t, changed)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sampleFile(f))
	f.Add(mustEncode(f, ridges(rand.New(rand.NewPCG(7, 7)), 5, 3), Options{BitRate: 8}))
	f.Add(replaceSegment(f, sampleFile(f), markFilters, filters{{2, []float32{0.7}}, {6, []float32{0.7, 0.1, -0.1}}}.bytes()))
	f.Fuzz(checkDecode)
}
