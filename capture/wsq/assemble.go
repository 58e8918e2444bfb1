package wsq

import (
	"encoding/binary"
	"fmt"
	"math"
)

// encoderNumber names the standard's first encoder as revised in version 3.1. The software number stays 0: ours is not certified.
const encoderNumber = 2

// assemble writes a file. The first block has one Huffman table and the other two share another.
func assemble(ws *workspace, fr *frame, q *quantizer, blocks [len(blockEnds)][]token, o Options) []byte {
	const tablesSize = 2048
	out := make([]byte, 0, tablesSize+len(blocks[0])+len(blocks[1])+len(blocks[2]))
	out = append(out, markerPrefix, markStart)
	out = appendSegment(out, markComment, comment(fr, o))
	out = appendSegment(out, markFilters, standardFilters.bytes())
	out = appendSegment(out, markQuantizer, q.bytes())
	out = appendSegment(out, markFrame, fr.bytes())
	for id, sharing := range [][][]token{blocks[:1], blocks[1:]} {
		table := tableFor(sharing...)
		out = appendSegment(out, markHuffman, append(append([]byte{byte(id)}, table.counts[:]...), table.symbols...))
		for _, tokens := range sharing {
			out = appendCoded(ws, appendSegment(out, markBlock, []byte{byte(id)}), tokens, table)
		}
	}
	return append(out, markerPrefix, markEnd)
}

func appendSegment(out []byte, marker byte, body []byte) []byte {
	return append(binary.BigEndian.AppendUint16(append(out, markerPrefix, marker), uint16(len(body)+2)), body...)
}

func comment(fr *frame, o Options) []byte {
	if o.PPI <= 0 {
		o.PPI = -1
	}
	return fmt.Appendf(nil, "%s 9\nPIX_WIDTH %d\nPIX_HEIGHT %d\nPIX_DEPTH 8\nPPI %d\nLOSSY 1\nCOLORSPACE GRAY\nCOMPRESSION WSQ\nWSQ_BITRATE %f",
		nistComment, fr.width, fr.height, o.PPI, o.BitRate)
}

func appendScaled16(out []byte, s scaled) []byte {
	return binary.BigEndian.AppendUint16(append(out, s.exponent), uint16(s.digits))
}

func (f filters) bytes() []byte {
	out := []byte{byte(f[low].length), byte(f[high].length)}
	for _, half := range f {
		for _, weight := range half.right {
			s, sign := scaledWithin(math.Abs(float64(weight)), math.MaxUint32), byte(0)
			if weight < 0 {
				sign = 1
			}
			out = binary.BigEndian.AppendUint32(append(out, sign, s.exponent), s.digits)
		}
	}
	return out
}

func (q *quantizer) bytes() []byte {
	out := appendScaled16(nil, q.centre)
	for k := range q.width {
		out = appendScaled16(appendScaled16(out, q.width[k]), q.zeroWidth[k])
	}
	return out
}

func (fr *frame) bytes() []byte {
	const black, white = 0, 255
	out := binary.BigEndian.AppendUint16([]byte{black, white}, uint16(fr.height))
	out = binary.BigEndian.AppendUint16(out, uint16(fr.width))
	return append(appendScaled16(appendScaled16(out, fr.mean), fr.scale), encoderNumber, 0, 0)
}
