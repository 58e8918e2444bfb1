// Tensors are in NHWC order. Unless a tensor is an input or has one channel, its pitch (the floats from
// one pixel to the next) is a multiple of LANES, and the spare channels hold no weight.
enum { LANES = 8 };

enum kind { CONVOLVE, DEPTHWISE, COPY, MAX_POOL, AVERAGE, SCALE, DOUBLE, SPREAD, SIGMOID };
enum activation { LINEAR, LEAKY, HARD_SWISH };

typedef struct {
	enum kind kind;
	enum activation activation;
	int in_side, in_channels, in_pitch, out_side, out_pitch;
	// other_pitch is that of the tensor that is added before the activation, and 0 if there is none.
	int other_pitch;
	int size, stride, pad;
} step;

// scratch has room for one row of windows of a convolution.
void run_step(step s, const float *in, const float *other, const float *weights, const float *bias, const float *slopes,
              float *scratch, float *out);
