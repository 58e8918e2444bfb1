package picture

// #cgo pkg-config: lcms2
// #include <lcms2.h>
// enum { RGB = TYPE_RGB_8, INVERTED_CMYK = TYPE_CMYK_8_REV };
import "C"

import (
	"slices"
	"unsafe"
)

// probes are colours on which a profile that is only another copy of sRGB changes nothing.
var probes = []byte{200, 60, 60, 60, 200, 60, 60, 60, 200, 30, 30, 30, 128, 128, 128, 224, 172, 140}

// withTransform calls use with a conversion to sRGB, and reports whether the profile gave one.
func withTransform(profile []byte, format C.cmsUInt32Number, use func(convert func(from, to []byte))) bool {
	if len(profile) == 0 {
		return false
	}
	source := C.cmsOpenProfileFromMem(unsafe.Pointer(&profile[0]), C.cmsUInt32Number(len(profile)))
	if source == nil {
		return false
	}
	defer C.cmsCloseProfile(source)
	target := C.cmsCreate_sRGBProfile()
	defer C.cmsCloseProfile(target)
	transform := C.cmsCreateTransform(source, format, target, C.RGB, C.INTENT_RELATIVE_COLORIMETRIC, C.cmsFLAGS_BLACKPOINTCOMPENSATION)
	if transform == nil {
		return false
	}
	defer C.cmsDeleteTransform(transform)
	use(func(from, to []byte) {
		C.cmsDoTransform(transform, unsafe.Pointer(&from[0]), unsafe.Pointer(&to[0]), C.cmsUInt32Number(len(to)/3))
	})
	return true
}

// toSRGB converts pixels in place. Without a usable profile they are taken to be in sRGB already.
func toSRGB(rgb, profile []byte) {
	withTransform(profile, C.RGB, func(convert func(from, to []byte)) {
		converted := make([]byte, len(probes))
		convert(probes, converted)
		if !slices.EqualFunc(probes, converted, func(a, b byte) bool { return max(a, b)-min(a, b) <= 1 }) {
			convert(rgb, rgb)
		}
	})
}

// inksToSRGB converts inverted CMYK, by the profile if there is one and as ideal inks otherwise.
func inksToSRGB(rgb, inks, profile []byte) {
	if withTransform(profile, C.INVERTED_CMYK, func(convert func(from, to []byte)) { convert(inks, rgb) }) {
		return
	}
	for i := range rgb {
		pixel := inks[i/3*4:]
		rgb[i] = byte((int(pixel[i%3])*int(pixel[3]) + 127) / 255)
	}
}

// displayP3 returns the profile of the colour space that phones name without embedding it.
func displayP3() []byte {
	white := C.cmsCIExyY{x: 0.3127, y: 0.3290, Y: 1}
	primaries := C.cmsCIExyYTRIPLE{Red: C.cmsCIExyY{0.680, 0.320, 1}, Green: C.cmsCIExyY{0.265, 0.690, 1}, Blue: C.cmsCIExyY{0.150, 0.060, 1}}
	const sRGBCurveType = 4
	curve := C.cmsBuildParametricToneCurve(nil, sRGBCurveType, &[]C.cmsFloat64Number{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045}[0])
	defer C.cmsFreeToneCurve(curve)
	profile := C.cmsCreateRGBProfile(&white, &primaries, &[]*C.cmsToneCurve{curve, curve, curve}[0])
	defer C.cmsCloseProfile(profile)
	var size C.cmsUInt32Number
	C.cmsSaveProfileToMem(profile, nil, &size)
	saved := make([]byte, size)
	C.cmsSaveProfileToMem(profile, unsafe.Pointer(&saved[0]), &size)
	return saved
}
