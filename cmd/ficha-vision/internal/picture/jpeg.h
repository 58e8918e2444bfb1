#include <stddef.h>

// What a JPEG file holds, once shrunk by its reduction.
typedef struct {
	int width, height, channels;
	int full_width, full_height;
	// The mean quantisation step of the nine lowest frequencies of the first channel.
	double step;
} jpeg_info;

enum { JPEG_OK, JPEG_DAMAGED, JPEG_UNSUPPORTED };

// jpeg_read fills info and, unless pixels is NULL, decodes to RGB or inverted CMYK.
int jpeg_read(const unsigned char *data, size_t size, int reduction, jpeg_info *info, unsigned char *pixels);

// jpeg_write encodes RGB pixels. On success, the caller frees *out.
int jpeg_write(const unsigned char *pixels, int width, int height, int grey, int quality, int dpi,
               unsigned char **out, unsigned long *size);
