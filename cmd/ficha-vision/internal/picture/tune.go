package picture

// #cgo pkg-config: opencv4
// #include <malloc.h>
// void tune_process(void);
import "C"

import "runtime/debug"

// TuneProcess sets up the native libraries for a process that has one core and handles one photo after another.
func TuneProcess() { C.tune_process() }

// hugePixels is the size of a photo that is worth returning all spare memory for.
const hugePixels = 20_000_000

func makeRoomFor(pixels int) {
	if pixels > hugePixels {
		C.malloc_trim(0)
		debug.FreeOSMemory()
	}
}
