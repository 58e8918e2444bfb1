#include "jpeg.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

// A progressive file needs about ten scans. Thousands of empty ones would keep the decoder busy for minutes.
enum { MAX_SCANS = 100 };

typedef struct {
	struct jpeg_error_mgr base;
	jmp_buf escape;
} errors;

static void fail(j_common_ptr codec) { longjmp(((errors *)codec->err)->escape, 1); }

// libjpeg only warns of lost pixels and fills them with grey. Other warnings, such as stray bytes, are harmless.
static void warn(j_common_ptr codec, int level) {
	int code = codec->err->msg_code;
	if (level >= 0 || !codec->is_decompressor) return;
	int cut_between_scans = code == JWRN_JPEG_EOF && ((j_decompress_ptr)codec)->progressive_mode;
	if (cut_between_scans || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) fail(codec);
}

static void count_scans(j_common_ptr codec) {
	if (((j_decompress_ptr)codec)->input_scan_number > MAX_SCANS) fail(codec);
}

static struct jpeg_error_mgr *catch_errors(errors *e) {
	jpeg_std_error(&e->base);
	e->base.error_exit = fail;
	e->base.emit_message = warn;
	return &e->base;
}

static double low_frequency_step(const JQUANT_TBL *table) {
	double sum = 0;
	for (int i = 0; table && i < 9; i++) sum += table->quantval[i / 3 * DCTSIZE + i % 3];
	return sum / 9;
}

int jpeg_read(const unsigned char *data, size_t size, int reduction, jpeg_info *info, unsigned char *pixels) {
	errors e;
	struct jpeg_progress_mgr progress = {.progress_monitor = count_scans};
	struct jpeg_decompress_struct d = {.err = catch_errors(&e)};
	if (setjmp(e.escape)) {
		int code = e.base.msg_code;
		jpeg_destroy_decompress(&d);
		return code == JERR_BAD_PRECISION || code == JERR_SOF_UNSUPPORTED ? JPEG_UNSUPPORTED : JPEG_DAMAGED;
	}
	jpeg_create_decompress(&d);
	d.progress = &progress;
	jpeg_mem_src(&d, data, size);
	jpeg_read_header(&d, TRUE);
	d.out_color_space = d.num_components == 4 ? JCS_CMYK : JCS_RGB;
	d.scale_denom = reduction;
	jpeg_calc_output_dimensions(&d);
	*info = (jpeg_info){d.output_width, d.output_height, d.output_components, d.image_width, d.image_height};
	if (pixels) {
		jpeg_start_decompress(&d);
		info->step = low_frequency_step(d.comp_info[0].quant_table);
		size_t stride = (size_t)d.output_width * d.output_components;
		while (d.output_scanline < d.output_height) {
			JSAMPROW row = pixels + d.output_scanline * stride;
			jpeg_read_scanlines(&d, &row, 1);
			// Adobe's programs store CMYK inverted, and mark the file.
			for (size_t i = 0; d.num_components == 4 && !d.saw_Adobe_marker && i < stride; i++) row[i] = 255 - row[i];
		}
	}
	jpeg_destroy_decompress(&d);
	return JPEG_OK;
}

int jpeg_write(const unsigned char *pixels, int width, int height, int grey, int quality, int dpi,
               unsigned char **out, unsigned long *size) {
	errors e;
	struct jpeg_compress_struct c = {.err = catch_errors(&e)};
	if (setjmp(e.escape)) {
		jpeg_destroy_compress(&c);
		return JPEG_DAMAGED;
	}
	jpeg_create_compress(&c);
	jpeg_mem_dest(&c, out, size);
	c.image_width = width;
	c.image_height = height;
	c.input_components = 3;
	c.in_color_space = JCS_RGB;
	jpeg_set_defaults(&c);
	if (grey) jpeg_set_colorspace(&c, JCS_GRAYSCALE);
	jpeg_set_quality(&c, quality, TRUE);
	c.density_unit = 1;
	c.X_density = c.Y_density = dpi;
	jpeg_start_compress(&c, TRUE);
	while (c.next_scanline < c.image_height) {
		JSAMPROW row = (JSAMPROW)pixels + (size_t)c.next_scanline * width * 3;
		jpeg_write_scanlines(&c, &row, 1);
	}
	jpeg_finish_compress(&c);
	jpeg_destroy_compress(&c);
	return JPEG_OK;
}
