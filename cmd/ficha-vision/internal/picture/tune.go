package picture

// #cgo pkg-config: opencv4
// void tune_process(void);
import "C"

// TuneProcess sets up the native libraries for a process that has one core and handles one photo after another.
func TuneProcess() { C.tune_process() }
