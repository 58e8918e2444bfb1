package picture

// #cgo LDFLAGS: -ljpeg
// #include <stdlib.h>
// #include "jpeg.h"
import "C"

import (
	"errors"
	"image"
	"unsafe"

	"gocv.io/x/gocv"

	"ficha/capture"
	"ficha/cmd/ficha-vision/internal/pixels"
)

// decodeJPEG decodes a JPEG file, at half its size if it has more than maxPixels.
func decodeJPEG(data []byte, maxPixels int) (stored, error) {
	var info C.jpeg_info
	read := func(reduction int, into []byte) error {
		switch C.jpeg_read((*C.uchar)(&data[0]), C.size_t(len(data)), C.int(reduction), &info, (*C.uchar)(unsafe.SliceData(into))) {
		case C.JPEG_OK:
			return nil
		case C.JPEG_UNSUPPORTED:
			return errUnsupported
		}
		return errDamaged
	}
	if err := read(1, nil); err != nil {
		return stored{}, err
	}
	s := stored{size: image.Pt(int(info.full_width), int(info.full_height)), reduction: 1}
	if s.size.X*s.size.Y > capture.MaxPixels {
		return stored{}, errDamaged // The header that passed the probe was not the one that libjpeg reads.
	}
	if s.size.X*s.size.Y > maxPixels {
		s.reduction = 2
	}
	s.mat = newMat(ceilDiv(s.size.X, s.reduction), ceilDiv(s.size.Y, s.reduction), int(info.channels))
	if err := read(s.reduction, s.mat.DataPtrUint8()); err != nil {
		return stored{}, errors.Join(err, s.mat.Close())
	}
	s.quantisation = float64(info.step)
	return s, nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func newMat(width, height, channels int) gocv.Mat {
	return gocv.NewMatWithSize(height, width, gocv.MatTypeCV8U+gocv.MatType(8*(channels-1)))
}

// JPEG says how to encode a picture.
type JPEG struct {
	Quality, DPI int
	Grey         bool
}

// Encode returns a baseline JFIF file with no metadata but its resolution.
func (j JPEG) Encode(picture pixels.RGB) ([]byte, error) {
	var out *C.uchar
	var size C.ulong
	var grey C.int
	if j.Grey {
		grey = 1
	}
	status := C.jpeg_write((*C.uchar)(&picture.Pix[0]), C.int(picture.Width), C.int(picture.Height), grey, C.int(j.Quality), C.int(j.DPI), &out, &size)
	if status != C.JPEG_OK {
		return nil, errors.New("libjpeg could not encode a picture")
	}
	defer C.free(unsafe.Pointer(out))
	return C.GoBytes(unsafe.Pointer(out), C.int(size)), nil
}
