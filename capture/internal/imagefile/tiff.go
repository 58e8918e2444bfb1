package imagefile

import (
	"image"
	"io"
)

// TIFF reads the first page of a TIFF file with whole-number samples of up to 16 bits.
var TIFF = Codec{probeTIFF, decodeTIFF}

const (
	maxTIFFSamples = 6
	maxTileReuse   = 4
	// A tile's sides are multiples of 16. maxTilePadding bounds how far the tiles may overhang a small image.
	minTileSide    = 16
	maxTilePadding = 2048
)

// tiffImage is a directory with the layout of its pixels. A strip is a tile as wide as the image.
type tiffImage struct {
	directory
	layout                     pixelLayout
	depth, compression, planes int
	size, tile                 image.Point
	offsetsTag, sizesTag       int
	// consumed counts the compressed bytes read so far.
	consumed int
}

func probeTIFF(data []byte) (Meta, error) {
	d, err := readDirectory(data)
	return d.meta(), err
}

func decodeTIFF(data []byte) (*image.Gray, error) {
	t, err := openTIFF(data)
	if err != nil {
		return nil, err
	}
	across, down := (t.size.X+t.tile.X-1)/t.tile.X, (t.size.Y+t.tile.Y-1)/t.tile.Y
	if t.fields[t.offsetsTag].count < across*down*t.planes {
		return nil, errDamaged
	}
	c, planes := newCanvas(t.size.X, t.size.Y, t.layout), make([]io.Reader, t.planes)
	for i := range across * down {
		corner := image.Pt(i%across*t.tile.X, i/across*t.tile.Y)
		rows := min(t.tile.Y, t.size.Y-corner.Y)
		for p := range planes {
			if planes[p], err = t.openTile(p*across*down+i, rows); err != nil {
				return nil, err
			}
		}
		if err := t.paintTile(c, planes, corner, rows); err != nil {
			return nil, err
		}
	}
	return c.image(), nil
}

func openTIFF(data []byte) (*tiffImage, error) {
	const separatePlanes = 2
	d, err := readDirectory(data)
	if err != nil {
		return nil, err
	}
	if !d.whole() {
		return nil, errTruncated
	}
	t := &tiffImage{
		directory: d, depth: d.value(tagDepth, 1), compression: d.value(tagCompression, tiffPlain), planes: 1,
		size: image.Pt(d.value(tagWidth, 0), d.value(tagHeight, 0)), offsetsTag: tagStripOffsets, sizesTag: tagStripSizes,
	}
	if err := t.readLayout(); err != nil {
		return nil, err
	}
	if d.value(tagPlanar, 1) == separatePlanes {
		t.planes = t.layout.samples
	}
	t.tile = image.Pt(t.size.X, min(d.value(tagRowsPerStrip, t.size.Y), t.size.Y))
	if d.fields[tagTileOffsets].count > 0 {
		t.tile, t.offsetsTag, t.sizesTag = image.Pt(d.value(tagTileWidth, 0), d.value(tagTileHeight, 0)), tagTileOffsets, tagTileSizes
		if min(t.tile.X, t.tile.Y) < minTileSide || t.tile.X > t.size.X+maxTilePadding || t.tile.Y > t.size.Y+maxTilePadding ||
			t.tile.X*t.tile.Y > 2*t.size.X*t.size.Y+maxTilePadding*maxTilePadding {
			return nil, errDamaged
		}
	}
	if t.tile.Y == 0 {
		t.tile.Y = t.size.Y
	}
	return t, nil
}

// photometrics maps the values of that tag.
var photometrics = map[int]colours{0: whiteIsZero, 1: blackIsZero, 2: rgb, 3: indexed, 5: cmyk}

func (t *tiffImage) readLayout() error {
	const unsigned, horizontalPredictor = 1, 2
	colours, known := photometrics[t.value(tagPhotometric, 1)]
	samples := t.value(tagSamples, 1)
	if t.compression == tiffJPEG {
		// Each tile is a JPEG file, which we decode straight to grey.
		if t.depth != 8 || samples > 3 || samples == 2 || samples > 1 && t.value(tagPlanar, 1) != 1 {
			return errUnsupported
		}
		if colours != whiteIsZero || !known {
			colours = blackIsZero
		}
		samples, known = 1, true
	}
	switch {
	case !known, t.depth > 16, samples > maxTIFFSamples, t.value(tagSampleFormat, unsigned) != unsigned,
		t.value(tagPredictor, 1) > horizontalPredictor, t.item(tagDepth, 1) != 0 && t.item(tagDepth, 1) != t.depth:
		return errUnsupported
	case t.depth < 1, samples < colours.channels(), colours == indexed && t.fields[tagColourMap].count < 3<<t.depth:
		return errDamaged
	}
	t.layout = pixelLayout{colours: colours, samples: samples, full: 1<<t.depth - 1}
	if extra := alpha(t.value(tagExtraSamples, 0)); samples > colours.channels() && extra <= straight {
		t.layout.alpha = extra
	}
	if colours == indexed {
		t.layout.palette = t.readPalette()
	}
	return nil
}

// readPalette widens the palettes that old writers fill with 8-bit values.
func (t *tiffImage) readPalette() []uint16 {
	greys, used := make([]uint16, 1<<t.depth), uint16(0)
	for i := range greys {
		channel := func(c int) uint32 { return uint32(uint16(t.item(tagColourMap, c*len(greys)+i))) }
		greys[i] = uint16(luma(channel(0), channel(1), channel(2)))
		used |= greys[i]
	}
	if used <= 0xFF {
		for i := range greys {
			greys[i] *= 0x101
		}
	}
	return greys
}

func (t *tiffImage) paintTile(c *canvas, planes []io.Reader, corner image.Point, rows int) error {
	perPlane := t.layout.samples / len(planes)
	samples, row := make([]uint16, t.tile.X*perPlane), make([]uint16, t.tile.X*t.layout.samples)
	packed, predicted := make([]byte, (len(samples)*t.depth+7)/8), t.isPredicted()
	for y := range rows {
		for p, plane := range planes {
			if _, err := io.ReadFull(plane, packed); err != nil {
				return errDamaged
			}
			t.unpack(samples, packed)
			for i := perPlane; predicted && i < len(samples); i++ {
				samples[i] = (samples[i] + samples[i-perPlane]) & uint16(t.layout.full)
			}
			for i, v := range samples {
				row[i*len(planes)+p] = v
			}
		}
		c.paint(corner.X, corner.Y+y, row)
	}
	return nil
}

// unpack follows the file's byte order, which applies to 16-bit samples alone.
func (t *tiffImage) unpack(samples []uint16, packed []byte) {
	if t.depth != 16 {
		unpack(samples, packed, t.depth)
		return
	}
	for i := range samples {
		samples[i] = t.order.Uint16(packed[2*i:])
	}
}
