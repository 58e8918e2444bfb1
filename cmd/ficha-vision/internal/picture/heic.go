package picture

// #cgo pkg-config: libheif
// #include <stdlib.h>
// #include <libheif/heif.h>
import "C"

import (
	"image"
	"unsafe"

	"ficha/capture"
)

// decodeHEIC decodes a file's primary image, which libheif turns upright, and converts it to sRGB.
func decodeHEIC(data []byte) (stored, error) {
	copied := C.CBytes(data) // libheif keeps the pointer.
	defer C.free(copied)
	context := C.heif_context_alloc()
	defer C.heif_context_free(context)
	C.heif_context_set_max_decoding_threads(context, 0)
	var handle *C.struct_heif_image_handle
	if err := heifError(C.heif_context_read_from_memory_without_copy(context, copied, C.size_t(len(data)), nil)); err != nil {
		return stored{}, err
	}
	if err := heifError(C.heif_context_get_primary_image_handle(context, &handle)); err != nil {
		return stored{}, err
	}
	defer C.heif_image_handle_release(handle)
	if int(C.heif_image_handle_get_width(handle))*int(C.heif_image_handle_get_height(handle)) > capture.MaxPixels {
		return stored{}, errDamaged
	}

	channels, chroma := 3, uint32(C.heif_chroma_interleaved_RGB)
	if C.heif_image_handle_has_alpha_channel(handle) != 0 {
		channels, chroma = 4, C.heif_chroma_interleaved_RGBA
	}
	options := C.heif_decoding_options_alloc()
	defer C.heif_decoding_options_free(options)
	options.convert_hdr_to_8bit = 1
	var decoded *C.struct_heif_image
	if err := heifError(C.heif_decode_image(handle, &decoded, C.heif_colorspace_RGB, chroma, options)); err != nil {
		return stored{}, err
	}
	defer C.heif_image_release(decoded)

	var stride C.int
	plane := C.heif_image_get_plane_readonly(decoded, C.heif_channel_interleaved, &stride)
	size := image.Pt(int(C.heif_image_get_width(decoded, C.heif_channel_interleaved)), int(C.heif_image_get_height(decoded, C.heif_channel_interleaved)))
	if plane == nil || size.X <= 0 || size.Y <= 0 {
		return stored{}, errDamaged
	}
	s := stored{mat: newMat(size.X, size.Y, 3), size: size, reduction: 1}
	rows, rgb := unsafe.Slice((*byte)(plane), int(stride)*size.Y), s.mat.DataPtrUint8()
	for y := range size.Y {
		flatten(rgb[3*y*size.X:][:3*size.X], rows[y*int(stride):], channels, [3]int{0, 1, 2})
	}
	toSRGB(rgb, heicProfile(handle))
	return s, nil
}

func heicProfile(handle *C.struct_heif_image_handle) []byte {
	if size := C.heif_image_handle_get_raw_color_profile_size(handle); size > 0 {
		profile := make([]byte, size)
		if heifError(C.heif_image_handle_get_raw_color_profile(handle, unsafe.Pointer(&profile[0]))) == nil {
			return profile
		}
	}
	var named *C.struct_heif_color_profile_nclx
	if heifError(C.heif_image_handle_get_nclx_color_profile(handle, &named)) != nil {
		return nil
	}
	defer C.heif_nclx_color_profile_free(named)
	if named.color_primaries == C.heif_color_primaries_SMPTE_EG_432_1 {
		return displayP3()
	}
	return nil
}

func heifError(e C.struct_heif_error) error {
	switch e.code {
	case C.heif_error_Ok:
		return nil
	case C.heif_error_Unsupported_filetype, C.heif_error_Unsupported_feature:
		return errUnsupported
	}
	return errDamaged
}
