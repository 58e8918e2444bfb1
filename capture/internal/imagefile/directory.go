package imagefile

import "bytes"

// The tags of TIFF 6.0, some of which EXIF shares.
const (
	tagSubfileType    = 254
	tagWidth          = 256
	tagHeight         = 257
	tagDepth          = 258
	tagCompression    = 259
	tagPhotometric    = 262
	tagFillOrder      = 266
	tagStripOffsets   = 273
	tagOrientation    = 274
	tagSamples        = 277
	tagRowsPerStrip   = 278
	tagStripSizes     = 279
	tagXResolution    = 282
	tagYResolution    = 283
	tagPlanar         = 284
	tagGroup3Options  = 292
	tagResolutionUnit = 296
	tagPredictor      = 317
	tagColourMap      = 320
	tagTileWidth      = 322
	tagTileHeight     = 323
	tagTileOffsets    = 324
	tagTileSizes      = 325
	tagExtraSamples   = 338
	tagSampleFormat   = 339
	tagJPEGTables     = 347
)

const exifPrefix = "Exif\x00\x00"

// fieldSizes gives the bytes in one value of each type that we read: byte, short, long, rational and undefined.
var fieldSizes = map[int]int{1: 1, 3: 2, 4: 4, 5: 8, 7: 1}

// directory is the list of fields that describes one image of a TIFF file, or an EXIF block.
type directory struct {
	view
	fields map[int]field
}

type field struct{ at, size, count int }

// readDirectory reads the first directory that is not a thumbnail.
func readDirectory(data []byte) (directory, error) {
	const classic, entrySize, maxThumbnails = 42, 12, 4
	d := directory{view: bigEndian(data)}
	if d.u8(0) == 'I' {
		d.view = littleEndian(data)
	}
	if d.u16(2) != classic {
		return d, errUnsupported
	}
	for at, skipped := d.u32(4), 0; ; skipped++ {
		end := at + 2 + entrySize*d.u16(at)
		if at == 0 || !d.has(at, end-at) {
			return d, errTruncated
		}
		d.fields = map[int]field{}
		for entry := at + 2; entry < end; entry += entrySize {
			f := field{at: entry + 8, size: fieldSizes[d.u16(entry+2)], count: d.u32(entry + 4)}
			if f.size*f.count > 4 {
				f.at = d.u32(f.at)
			}
			if f.size > 0 {
				d.fields[d.u16(entry)] = f
			}
		}
		if at = d.u32(end); d.value(tagSubfileType, 0)&1 == 0 || at == 0 || skipped == maxThumbnails {
			return d, nil
		}
	}
}

// whole reports whether the file holds the values of all the baseline fields. Private ones are often broken.
func (d directory) whole() bool {
	for tag, f := range d.fields {
		if tag <= tagJPEGTables && !d.has(f.at, f.size*f.count) {
			return false
		}
	}
	return true
}

// item returns 0 if there is no such value.
func (d directory) item(tag, i int) int {
	switch f := d.fields[tag]; {
	case i >= f.count:
		return 0
	case f.size == 1:
		return d.u8(f.at + i)
	case f.size == 2:
		return d.u16(f.at + 2*i)
	default:
		return d.u32(f.at + f.size*i)
	}
}

func (d directory) value(tag, otherwise int) int {
	if d.fields[tag].count == 0 {
		return otherwise
	}
	return d.item(tag, 0)
}

func (d directory) fraction(tag int) float64 {
	if f := d.fields[tag]; f.size == 8 && d.u32(f.at+4) != 0 {
		return float64(d.u32(f.at)) / float64(d.u32(f.at+4))
	}
	return float64(d.value(tag, 0))
}

func (d directory) meta() Meta {
	const inch, centimetre = 2, 3
	m := Meta{Width: d.value(tagWidth, 0), Height: d.value(tagHeight, 0), Orientation: d.value(tagOrientation, 0)}
	switch x, y := d.fraction(tagXResolution), d.fraction(tagYResolution); d.value(tagResolutionUnit, inch) {
	case inch:
		m.DPI = perInch(x, y)
	case centimetre:
		m.DPI = perCentimetre(x, y)
	}
	return m
}

// readEXIF ignores a damaged block, since the image beside it may be sound.
func readEXIF(block []byte) Meta {
	d, err := readDirectory(bytes.TrimPrefix(block, []byte(exifPrefix)))
	if err != nil {
		return Meta{}
	}
	return d.meta()
}
