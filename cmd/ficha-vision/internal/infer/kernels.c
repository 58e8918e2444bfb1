#include "kernels.h"

#include <math.h>
#include <string.h>

typedef float vector __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int mask __attribute__((vector_size(4 * LANES)));

#define INLINE static inline __attribute__((always_inline))
#define AT(pointer) (*(vector *)(pointer))

typedef struct {
	step s;
	const float *in, *other, *weights, *bias, *slopes;
	float *out;
} job;

INLINE vector pick(mask m, vector yes, vector no) { return (vector)((m & (mask)yes) | (~m & (mask)no)); }
INLINE vector larger(vector a, vector b) { return pick(a > b, a, b); }

// finish adds the shortcut, applies the activation and stores, which saves two passes over the tensor.
INLINE void finish(const job *j, vector v, long pixel, int channel) {
	const vector zero = {0};
	if (channel < j->s.other_pitch) v += AT(j->other + pixel * j->s.other_pitch + channel);
	if (j->s.activation == LEAKY) v = pick(v > zero, v, v * AT(j->slopes + channel));
	if (j->s.activation == HARD_SWISH) v *= -larger(-larger(v * (1.0f / 6) + 0.5f, zero), zero - 1);
	AT(j->out + pixel * j->s.out_pitch + channel) = v;
}

// block multiplies some rows by some vectors of weights. Both counts are constants, so that the sums stay in registers.
INLINE void block(const job *j, const float *from, int pitch, int depth, long pixel, int channel, const int rows, const int vectors) {
	vector sums[8][2];
	for (int r = 0; r < rows; r++)
		for (int v = 0; v < vectors; v++) sums[r][v] = AT(j->bias + channel + v * LANES);
	const float *w = j->weights + channel;
	for (int k = 0; k < depth; k++, w += j->s.out_pitch) {
#pragma GCC unroll 8
		for (int r = 0; r < rows; r++)
			for (int v = 0; v < vectors; v++) sums[r][v] += from[r * pitch + k] * AT(w + v * LANES);
	}
#pragma GCC unroll 8
	for (int r = 0; r < rows; r++)
		for (int v = 0; v < vectors; v++) finish(j, sums[r][v], pixel + r, channel + v * LANES);
}

INLINE void blocks(const job *j, const float *from, int pitch, int depth, long pixel, const int rows) {
	int channel = 0;
	for (; channel + 2 * LANES <= j->s.out_pitch; channel += 2 * LANES) block(j, from, pitch, depth, pixel, channel, rows, 2);
	if (channel < j->s.out_pitch) block(j, from, pitch, depth, pixel, channel, rows, 1);
}

static void multiply(const job j, const float *from, int pitch, int depth, long pixel, int count) {
	int i = 0;
	for (; i + 6 <= count; i += 6) blocks(&j, from + (long)i * pitch, pitch, depth, pixel + i, 6);
	for (; i + 2 <= count; i += 2) blocks(&j, from + (long)i * pitch, pitch, depth, pixel + i, 2);
	if (i < count) blocks(&j, from + (long)i * pitch, pitch, depth, pixel + i, 1);
}

// The taps of a window that starts at corner lie inside the input from first_tap up to last_tap.
INLINE int first_tap(int corner) { return corner < 0 ? -corner : 0; }
INLINE int last_tap(step s, int corner) { return corner + s.size > s.in_side ? s.in_side - corner : s.size; }

static void convolve(const job j, float *windows) {
	const step s = j.s;
	if (s.size == 1 && s.stride == 1) {
		multiply(j, j.in, s.in_pitch, s.in_channels, 0, s.out_side * s.out_side);
		return;
	}
	const int depth = s.size * s.size * s.in_pitch;
	for (int y = 0; y < s.out_side; y++) {
		memset(windows, 0, sizeof(float) * depth * s.out_side);
		const int top = y * s.stride - s.pad;
		for (int x = 0; x < s.out_side; x++) {
			const int left = x * s.stride - s.pad, first = first_tap(left), taps = last_tap(s, left) - first;
			for (int row = first_tap(top); row < last_tap(s, top); row++)
				memcpy(windows + x * depth + (row * s.size + first) * s.in_pitch,
				       j.in + ((top + row) * s.in_side + left + first) * s.in_pitch, sizeof(float) * taps * s.in_pitch);
		}
		multiply(j, windows, depth, depth, y * s.out_side, s.out_side);
	}
}

INLINE void window(const job *j, long corner, long pixel, int top, int bottom, int left, int right, const int size) {
	const long pitch = j->s.in_pitch;
	for (int c = 0; c < pitch; c += LANES) {
		vector sum = AT(j->bias + c);
		for (int y = top; y < bottom; y++) {
			vector row = {0};
			for (int x = left; x < right; x++) row += AT(j->in + (corner + y * j->s.in_side + x) * pitch + c) * AT(j->weights + (y * size + x) * pitch + c);
			sum += row;
		}
		finish(j, sum, pixel, c);
	}
}

static void depthwise(const job j) {
	const step s = j.s;
	for (int y = 0; y < s.out_side; y++)
		for (int x = 0; x < s.out_side; x++) {
			const int top = y * s.stride - s.pad, left = x * s.stride - s.pad, pixel = y * s.out_side + x, corner = top * s.in_side + left;
			const int inside = top >= 0 && left >= 0 && top + s.size <= s.in_side && left + s.size <= s.in_side;
			if (inside && s.size == 3) window(&j, corner, pixel, 0, 3, 0, 3, 3);
			else if (inside && s.size == 5) window(&j, corner, pixel, 0, 5, 0, 5, 5);
			else window(&j, corner, pixel, first_tap(top), last_tap(s, top), first_tap(left), last_tap(s, left), s.size);
		}
}

// nearby is the input pixel that gives a quarter of an output pixel when the size is doubled.
INLINE int nearby(step s, int out) {
	const int in = out / 2 + (out % 2 ? 1 : -1);
	return in < 0 || in == s.in_side ? out / 2 : in;
}

INLINE void pointwise(const job *j, const enum kind kind) {
	const step s = j->s;
#define IN(y, x) AT(j->in + ((y) * s.in_side + (x)) * s.in_pitch + c)
	for (int y = 0; y < s.out_side; y++)
		for (int x = 0; x < s.out_side; x++)
			for (int c = 0; c < s.out_pitch; c += LANES) {
				vector v;
				if (kind == MAX_POOL) v = larger(larger(IN(2 * y, 2 * x), IN(2 * y, 2 * x + 1)), larger(IN(2 * y + 1, 2 * x), IN(2 * y + 1, 2 * x + 1)));
				else if (kind == DOUBLE)
					v = (9 * IN(y / 2, x / 2) + 3 * (IN(nearby(s, y), x / 2) + IN(y / 2, nearby(s, x))) + IN(nearby(s, y), nearby(s, x))) * (1.0f / 16);
				else if (kind == SCALE) v = IN(y, x) * AT(j->other + c);
				else v = IN(y, x);
				finish(j, v, y * s.out_side + x, c);
			}
}

static void average(const job j) {
	const int count = j.s.in_side * j.s.in_side;
	memset(j.out, 0, sizeof(float) * j.s.out_pitch);
	for (int i = 0; i < count; i++)
		for (int c = 0; c < j.s.out_pitch; c += LANES) AT(j.out + c) += AT(j.in + i * j.s.in_pitch + c) * (1.0f / count);
}

// spread lays the first four channels of each pixel out as a square of one channel.
static void spread(const job j) {
	for (int y = 0; y < j.s.out_side; y++)
		for (int x = 0; x < j.s.out_side; x++) j.out[y * j.s.out_side + x] = j.in[(y / 2 * j.s.in_side + x / 2) * j.s.in_pitch + y % 2 * 2 + x % 2];
}

void run_step(step s, const float *in, const float *other, const float *weights, const float *bias, const float *slopes,
              float *scratch, float *out) {
	const job j = {s, in, other, weights, bias, slopes, out};
	switch (s.kind) {
	case CONVOLVE: convolve(j, scratch); break;
	case DEPTHWISE: depthwise(j); break;
	case COPY: pointwise(&j, COPY); break;
	case MAX_POOL: pointwise(&j, MAX_POOL); break;
	case SCALE: pointwise(&j, SCALE); break;
	case DOUBLE: pointwise(&j, DOUBLE); break;
	case AVERAGE: average(j); break;
	case SPREAD: spread(j); break;
	case SIGMOID:
		for (int i = 0; i < s.out_side * s.out_side * s.out_pitch; i++) out[i] = 1 / (1 + expf(-in[i]));
	}
}
