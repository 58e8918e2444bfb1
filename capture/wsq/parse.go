package wsq

import (
	"bytes"
	"encoding/binary"
	"strconv"
)

// file is what a file's segments hold. They may come in any order, but a Huffman table must precede its blocks.
type file struct {
	frame     *frame
	filters   *filters
	quantizer *quantizer
	tables    [8]*huffmanTable
	blocks    []block
	ppi       int
}

// block is a stretch of coded data, still with its stuffed zeros.
type block struct {
	table *huffmanTable
	data  []byte
}

// maxBlocks allows a restart marker in every row of the tallest image.
const maxBlocks = 1 << 16

func (f *file) info() Info { return Info{Width: f.frame.width, Height: f.frame.height, PPI: f.ppi} }

// parse returns all that it could read, even with an error.
func parse(data []byte) (*file, error) {
	f := new(file)
	data, found := bytes.CutPrefix(data, []byte{markerPrefix, markStart})
	if !found {
		return f, errNotWSQ
	}
	for {
		marker, body, rest, err := nextSegment(data)
		switch {
		case err != nil:
		case marker == markEnd && (f.frame == nil || f.filters == nil || f.quantizer == nil):
			return f, errIncomplete
		case marker == markEnd:
			return f, checkSize(f.frame.width, f.frame.height)
		case marker == markBlock || isRestart(marker):
			rest, err = f.readBlock(marker, body, rest)
		default:
			err = f.readTable(marker, body)
		}
		if err != nil {
			return f, err
		}
		data = rest
	}
}

func isRestart(marker byte) bool { return marker >= markRestart && marker <= markLastRestart }

func nextSegment(data []byte) (marker byte, body, rest []byte, err error) {
	// Any number of 0xFF may pad the way to a marker.
	for rest = data; len(rest) > 0 && rest[0] == markerPrefix; {
		rest = rest[1:]
	}
	if len(rest) == 0 {
		return 0, nil, nil, errTruncated
	}
	marker, prefixed := rest[0], len(rest) < len(data)
	switch rest = rest[1:]; {
	case prefixed && (marker == markEnd || isRestart(marker)):
		return marker, nil, rest, nil
	case !prefixed || marker < markFrame || marker > markComment:
		return 0, nil, nil, errMarker
	case len(rest) < 2 || int(binary.BigEndian.Uint16(rest)) > len(rest):
		return 0, nil, nil, errTruncated
	}
	end := max(int(binary.BigEndian.Uint16(rest)), 2)
	return marker, rest[2:end], rest[end:], nil
}

// readBlock takes the coded data up to the next marker. After a restart marker it goes on with the same table.
func (f *file) readBlock(marker byte, header, data []byte) (rest []byte, err error) {
	var table *huffmanTable
	if marker != markBlock && len(f.blocks) > 0 {
		table = f.blocks[len(f.blocks)-1].table
	} else if len(header) == 1 && int(header[0]) < len(f.tables) {
		table = f.tables[header[0]]
	}
	if table == nil {
		return nil, errHuffmanTable
	}
	if len(f.blocks) == maxBlocks {
		return nil, errCount
	}
	for end := 0; ; end += 2 {
		i := bytes.IndexByte(data[end:], markerPrefix)
		if end += i; i < 0 || end+1 == len(data) {
			return nil, errTruncated
		}
		if data[end+1] != 0 {
			f.blocks = append(f.blocks, block{table, data[:end]})
			return data[end:], nil
		}
	}
}

func (f *file) readTable(marker byte, body []byte) error {
	switch marker {
	case markFrame:
		return f.readFrame(body)
	case markFilters:
		return f.readFilters(body)
	case markQuantizer:
		return f.readQuantizer(body)
	case markHuffman:
		return f.readHuffmanTables(body)
	case markComment:
		f.readComment(body)
	case markInterval: // Restart markers are taken wherever they come.
	}
	return nil
}

func readScaled16(b []byte) scaled { return scaled{b[0], uint32(binary.BigEndian.Uint16(b[1:]))} }

func (f *file) readFrame(body []byte) error {
	if len(body) < 12 || f.frame != nil {
		return errFrame
	}
	f.frame = &frame{
		height: int(binary.BigEndian.Uint16(body[2:])), width: int(binary.BigEndian.Uint16(body[4:])),
		mean: readScaled16(body[6:]), scale: readScaled16(body[9:]),
	}
	return nil
}

func (f *file) readFilters(body []byte) error {
	const tapSize = 6
	if len(body) < 2 || body[0] == 0 || body[1] == 0 || body[0]%2 != body[1]%2 {
		return errFilters
	}
	pair, taps := filters{{length: int(body[0])}, {length: int(body[1])}}, body[2:]
	for half := range pair {
		for range (pair[half].length + 1) / 2 {
			if len(taps) < tapSize {
				return errFilters
			}
			weight := scaled{taps[1], binary.BigEndian.Uint32(taps[2:])}.value()
			if taps[0] != 0 {
				weight = -weight
			}
			pair[half].right, taps = append(pair[half].right, weight), taps[tapSize:]
		}
	}
	f.filters = &pair
	return nil
}

func (f *file) readQuantizer(body []byte) error {
	q := new(quantizer)
	if len(body) < 3+6*len(q.width) {
		return errQuantizer
	}
	q.centre = readScaled16(body)
	for k := range q.width {
		q.width[k], q.zeroWidth[k] = readScaled16(body[3+6*k:]), readScaled16(body[6+6*k:])
	}
	f.quantizer = q
	return nil
}

func (f *file) readHuffmanTables(body []byte) error {
	for len(body) > 0 {
		if len(body) <= maxCodeLength || int(body[0]) >= len(f.tables) {
			return errHuffmanTable
		}
		id, table, total := body[0], &huffmanTable{counts: [maxCodeLength]uint8(body[1:])}, 0
		for _, n := range table.counts {
			total += int(n)
		}
		if body = body[1+maxCodeLength:]; len(body) < total {
			return errHuffmanTable
		}
		table.symbols, body = body[:total], body[total:]
		f.tables[id] = table
	}
	return nil
}

func (f *file) readComment(body []byte) {
	if !bytes.HasPrefix(body, []byte(nistComment)) || f.ppi != 0 {
		return
	}
	for line := range bytes.Lines(body) {
		if value, found := bytes.CutPrefix(line, []byte("PPI")); found {
			if ppi, err := strconv.ParseUint(string(bytes.Trim(value, " \t\r\n\x00")), 10, 16); err == nil {
				f.ppi = int(ppi)
			}
		}
	}
}
