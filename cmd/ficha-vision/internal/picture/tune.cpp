#include <malloc.h>

#include <opencv2/core/utility.hpp>

extern "C" void tune_process(void) {
	// gocv has no call for this, and OpenCV ignores the variable for it when built with TBB.
	cv::setNumThreads(0);
	// Keep the buffers of an ordinary photo for the next one, so that their pages need not be faulted in again.
	mallopt(M_MMAP_THRESHOLD, 16 << 20);
	mallopt(M_TRIM_THRESHOLD, 48 << 20);
	mallopt(M_ARENA_MAX, 1);
}
