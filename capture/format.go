package capture

import (
	"bytes"
	"regexp"
	"slices"

	"ficha/capture/facerecord"
	"ficha/capture/fir"
	"ficha/capture/fmr"
	"ficha/capture/internal/imagefile"
)

// Format is a kind of file, as told by its content.
type Format string

// The formats.
const (
	Unknown  Format = ""
	WSQ      Format = "wsq"
	PNG      Format = "png"
	JPEG     Format = "jpeg"
	JPEG2000 Format = "jpeg2000"
	BMP      Format = "bmp"
	TIFF     Format = "tiff"
	// PGM stands for PBM and PPM too.
	PGM  Format = "pgm"
	WebP Format = "webp"
	GIF  Format = "gif"
	HEIC Format = "heic"
	// AVIF is recognised only to be refused by name.
	AVIF Format = "avif"
	PDF  Format = "pdf"
	// FingerRecord is ISO/IEC 19794-4 or INCITS 381.
	FingerRecord Format = "fir"
	// MinutiaeRecord is ISO/IEC 19794-2 or INCITS 378.
	MinutiaeRecord Format = "fmr"
	// FaceRecord is ISO/IEC 39794-5 or 19794-5, alone or in a DG2.
	FaceRecord Format = "face-record"
	// ANSINIST is an ANSI/NIST-ITL transaction in the traditional encoding.
	ANSINIST Format = "an2"
)

// headSize is how far into a file PDF readers look for its start.
const headSize = 1024

var (
	pnmStart         = regexp.MustCompile(`^P[1-6][\s#]`)
	transactionStart = regexp.MustCompile(`^0*1\.0*1:\d+\x1d`)
)

// kind is what we know about a format. One that holds no plain image has no codec.
type kind struct {
	format          Format
	name, mediaType string
	matches         func(data []byte) bool
	codec           imagefile.Codec
}

var kinds = []kind{
	{WSQ, "WSQ", "image/x-wsq", startsWith("\xFF\xA0\xFF"), wsqCodec},
	{PNG, "PNG", "image/png", startsWith("\x89PNG\r\n\x1A\n"), imagefile.PNG},
	{JPEG, "JPEG", "image/jpeg", startsWith("\xFF\xD8\xFF"), imagefile.JPEG},
	{JPEG2000, "JPEG 2000", "image/jp2", startsWith("\x00\x00\x00\x0CjP  ", imagefile.CodestreamStart), imagefile.JPEG2000},
	{BMP, "BMP", "image/bmp", imagefile.IsBMP, imagefile.BMP},
	{TIFF, "TIFF", "image/tiff", startsWith("II*\x00", "MM\x00*", "II+\x00", "MM\x00+"), imagefile.TIFF},
	{PGM, "PGM", "image/x-portable-anymap", headMatches(pnmStart), imagefile.PNM},
	{WebP, "WebP", "image/webp", isWebP, imagefile.WebP},
	{GIF, "GIF", "image/gif", startsWith("GIF87a", "GIF89a"), imagefile.GIF},
	{format: AVIF, name: "AVIF", mediaType: "image/avif", matches: hasBrand("avif", "avis")},
	{HEIC, "HEIC", "image/heic", hasBrand("heic", "heix", "heim", "heis", "hevc", "hevx", "mif1"), imagefile.HEIC},
	{format: FingerRecord, name: "ISO/IEC 19794-4", matches: fir.Is},
	{format: MinutiaeRecord, name: "ISO/IEC 19794-2", matches: fmr.Is},
	{format: ANSINIST, name: "ANSI/NIST-ITL", matches: headMatches(transactionStart)},
	{format: FaceRecord, name: "ISO/IEC 39794-5", matches: facerecord.Is},
	{format: PDF, name: "PDF", mediaType: "application/pdf", matches: isPDF},
}

// Sniff tells a file's format from its first bytes. It does not see through base64: call FromBase64 first.
func Sniff(data []byte) Format {
	for _, k := range kinds {
		if k.matches(data) {
			return k.format
		}
	}
	return Unknown
}

func (f Format) kind() kind {
	for _, k := range kinds {
		if k.format == f {
			return k
		}
	}
	return kind{}
}

// MediaType returns the format's type for a Content-Type header.
func (f Format) MediaType() string {
	if known := f.kind().mediaType; known != "" {
		return known
	}
	return "application/octet-stream"
}

func head(data []byte) []byte { return data[:min(len(data), headSize)] }

func startsWith(prefixes ...string) func([]byte) bool {
	return func(data []byte) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return bytes.HasPrefix(data, []byte(p)) })
	}
}

func headMatches(pattern *regexp.Regexp) func([]byte) bool {
	return func(data []byte) bool { return pattern.Match(head(data)) }
}

func isWebP(data []byte) bool {
	return len(data) >= 12 && string(data[:4]) == "RIFF" && string(data[8:12]) == "WEBP"
}

// isPDF allows for the junk that mail and web servers put first, but not for an archive that holds a PDF.
func isPDF(data []byte) bool {
	before, _, found := bytes.Cut(head(data), []byte("%PDF-"))
	return found && !bytes.HasPrefix(before, []byte("PK")) && !bytes.ContainsAny(before, "{\x00")
}

// hasBrand looks through the file type box of ISO/IEC 14496-12.
func hasBrand(brands ...string) func([]byte) bool {
	return func(data []byte) bool {
		if len(data) < 12 || string(data[4:8]) != "ftyp" {
			return false
		}
		for brand := range slices.Chunk(data[8:min(len(data), max(int(data[3]), 12))], 4) {
			if slices.Contains(brands, string(brand)) {
				return true
			}
		}
		return false
	}
}
