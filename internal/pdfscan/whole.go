package pdfscan

import (
	"bytes"
	"regexp"
	"strconv"
)

const (
	// tailSize is how far from the end the end-of-file marker may be.
	tailSize = 4096
	// dictionarySize is how far before a stream its length is looked for.
	dictionarySize = 1024
	// lengthSlack allows for writers that miscount the line ends around a stream.
	lengthSlack = 4
	// maxStreams bounds the work; the child's own limits see to the rest.
	maxStreams = 2000
)

var (
	endStream    = []byte("endstream")
	streamLength = regexp.MustCompile(`/Length\s+(\d+)\s*[/>]`)
)

// Whole returns a PDF from its first byte, or refuses one that is cut short or has a stream whose length lies.
// MuPDF would mend either in silence, and draw whatever was left.
func Whole(data []byte) ([]byte, error) {
	start := bytes.Index(data, []byte("%PDF-"))
	end := len(bytes.TrimRight(data, "\x00 \r\n"))
	if start < 0 || !bytes.Contains(data[max(start, end-tailSize):], []byte("%%EOF")) {
		return nil, Broken()
	}
	rest := data[start:]
	for range maxStreams {
		before, body, found := bytes.Cut(rest, []byte("stream"))
		if !found {
			break
		}
		rest = body
		if !bytes.HasSuffix(bytes.TrimSpace(before), []byte(">>")) || !bytes.HasPrefix(body, []byte("\n")) && !bytes.HasPrefix(body, []byte("\r")) {
			continue
		}
		length, direct := declaredLength(before)
		if direct && (length > len(body) || !bytes.Contains(body[max(length-lengthSlack, 0):min(length+2*lengthSlack+len(endStream), len(body))], endStream)) {
			return nil, WrongLength(length)
		}
		_, rest, _ = bytes.Cut(body[max(length-lengthSlack, 0):], endStream)
	}
	return data[start:], nil
}

// declaredLength finds the length in the dictionary that ends text. One kept in another object is not followed.
func declaredLength(text []byte) (length int, direct bool) {
	text = text[max(len(text)-dictionarySize, 0):]
	match := streamLength.FindSubmatch(text[bytes.LastIndex(text, []byte("obj"))+1:])
	if match == nil {
		return 0, false
	}
	length, _ = strconv.Atoi(string(match[1])) // On overflow it gives the largest int, which is as wrong.
	return length, true
}
