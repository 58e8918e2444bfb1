package face

import (
	"context"
	"image"

	"ficha/internal/child"
	"ficha/internal/portrait"
)

// DecodeGray decodes what pure Go cannot, such as JPEG 2000 and HEIC, upright and on white. It suits capture.Decoder.Native.
// An error that blames the file is a *capture.Error.
func DecodeGray(ctx context.Context, vision child.Caller, data []byte) (*image.Gray, error) {
	pix, bounds, err := decode(ctx, vision, portrait.OpGray, 1, data)
	if err != nil {
		return nil, err
	}
	return &image.Gray{Pix: pix, Stride: bounds.Dx(), Rect: bounds}, nil
}

// DecodeColour is DecodeGray in sRGB.
func DecodeColour(ctx context.Context, vision child.Caller, data []byte) (*image.RGBA, error) {
	pix, bounds, err := decode(ctx, vision, portrait.OpColour, 3, data)
	if err != nil {
		return nil, err
	}
	img := image.NewRGBA(bounds)
	for i := range len(pix) / 3 {
		copy(img.Pix[4*i:], pix[3*i:3*i+3])
		img.Pix[4*i+3] = 0xff
	}
	return img, nil
}

func decode(ctx context.Context, vision child.Caller, op string, channels int, data []byte) ([]byte, image.Rectangle, error) {
	var decoded portrait.Decoded
	parts, err := vision.Call(ctx, op, nil, [][]byte{data}, &decoded)
	switch {
	case err != nil:
		return nil, image.Rectangle{}, err
	case decoded.Fault != nil:
		return nil, image.Rectangle{}, decoded.Fault
	case len(parts) != 1 || len(parts[0]) != channels*decoded.Size.X*decoded.Size.Y:
		return nil, image.Rectangle{}, errBadReply
	}
	return parts[0], image.Rectangle{Max: decoded.Size}, nil
}
