// Package mupdf draws part of a page with the MuPDF that go-fitz links.
//
// go-fitz draws only whole pages, in three copies, cannot align a scan with the pixel grid, and does not tell of
// damaged images. So this package makes a few calls of its own. It catches none of MuPDF's exceptions: one ends the
// process, which serves a single file.
package mupdf

/*
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

// MuPDF refuses to start if this is not its version, so the declarations below cannot go stale unnoticed.
#define VERSION "1.24.9"

typedef struct { float a, b, c, d, e, f; } fz_matrix;
typedef struct { float x0, y0, x1, y1; } fz_rect;
typedef struct { int abort, progress; size_t progress_max; int errors, incomplete; } fz_cookie;
typedef struct { int refs, hints, flags; } fz_device_head;
enum { FZ_DEVFLAG_GRIDFIT_AS_TILED = 4096 };
typedef void callback(void *user, const char *message);

void *fz_new_context_imp(const void *alloc, const void *locks, size_t max_store, const char *version);
void fz_set_error_callback(void *ctx, callback *cb, void *user);
void fz_set_warning_callback(void *ctx, callback *cb, void *user);
void *fz_open_memory(void *ctx, const unsigned char *data, size_t len);
void *pdf_open_document_with_stream(void *ctx, void *stream);
void *fz_load_page(void *ctx, void *doc, int number);
fz_rect fz_bound_page(void *ctx, void *page);
void fz_run_page(void *ctx, void *page, void *device, fz_matrix transform, fz_cookie *cookie);
void *fz_new_buffer(void *ctx, size_t capacity);
size_t fz_buffer_storage(void *ctx, void *buffer, unsigned char **data);
void fz_drop_buffer(void *ctx, void *buffer);
void *fz_new_output_with_buffer(void *ctx, void *buffer);
void fz_close_output(void *ctx, void *out);
void fz_drop_output(void *ctx, void *out);
void *fz_new_trace_device(void *ctx, void *out);
void *fz_new_draw_device(void *ctx, fz_matrix transform, void *pixmap);
void fz_close_device(void *ctx, void *device);
void fz_drop_device(void *ctx, void *device);
void *fz_device_rgb(void *ctx);
void *fz_new_pixmap_with_data(void *ctx, void *colorspace, int w, int h, void *seps, int alpha, int stride, unsigned char *samples);
void fz_drop_pixmap(void *ctx, void *pixmap);
void fz_empty_store(void *ctx);

static const fz_matrix identity = {1, 0, 0, 1, 0, 0};
static int damaged, exhausted;

// MuPDF only warns of an image that it could not read to the end, and fills in the rest.
static void listen(void *user, const char *message) {
	static const char *signs[] = {"premature end", "Premature end", "truncated", "zlib error", "read error", "jpeg error",
		"Corrupt JPEG data: bad", "openjpeg error", "jbig2dec error"};
	for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) damaged |= strstr(message, signs[i]) != NULL;
	exhausted |= strstr(message, "alloc") != NULL && strstr(message, "failed") != NULL;
	fprintf(stderr, "%s\n", message);
}

static int was_damaged(void) { return damaged; }
static int was_exhausted(void) { return exhausted; }

static void *new_context(size_t max_store) {
	void *ctx = fz_new_context_imp(NULL, NULL, max_store, VERSION);
	if (ctx) {
		fz_set_error_callback(ctx, listen, NULL);
		fz_set_warning_callback(ctx, listen, NULL);
	}
	return ctx;
}

static int run(void *ctx, void *page, void *device) {
	fz_cookie cookie = {0};
	fz_run_page(ctx, page, device, identity, &cookie);
	fz_close_device(ctx, device);
	fz_drop_device(ctx, device);
	return cookie.errors;
}

static void *trace(void *ctx, void *page) {
	void *buffer = fz_new_buffer(ctx, 1024), *out = fz_new_output_with_buffer(ctx, buffer);
	damaged |= run(ctx, page, fz_new_trace_device(ctx, out)) > 0;
	fz_close_output(ctx, out);
	fz_drop_output(ctx, out);
	return buffer;
}

static void draw(void *ctx, void *page, fz_matrix transform, int width, int height, bool upright, unsigned char *rgba) {
	memset(rgba, 0xFF, (size_t)4 * width * height);
	void *pixmap = fz_new_pixmap_with_data(ctx, fz_device_rgb(ctx), width, height, NULL, 1, 4 * width, rgba);
	fz_device_head *device = fz_new_draw_device(ctx, transform, pixmap);
	// Rounding each strip's edges outwards would stretch it. MuPDF rounds to the nearest pixel well only for upright images.
	if (upright) device->flags |= FZ_DEVFLAG_GRIDFIT_AS_TILED;
	damaged |= run(ctx, page, device) > 0;
	fz_drop_pixmap(ctx, pixmap);
	fz_empty_store(ctx);
}
*/
import "C"

import (
	"errors"
	"image"
	"runtime"
	"unsafe"

	_ "github.com/gen2brain/go-fitz" // It links MuPDF.

	"ficha/internal/pdfscan"
)

const cacheBytes = 16 << 20

// Engine reads one file, and is never freed.
type Engine struct {
	ctx, doc unsafe.Pointer
	file     runtime.Pinner
}

// Start fails only if go-fitz has brought another MuPDF than this package was written for.
func Start() (*Engine, error) {
	ctx := C.new_context(cacheBytes)
	if ctx == nil {
		return nil, errors.New("MuPDF is not the version that ficha-pdf expects")
	}
	return &Engine{ctx: ctx}, nil
}

// Open takes a file that go-fitz has already opened.
func (e *Engine) Open(data []byte) {
	e.file.Pin(&data[0])
	e.doc = C.pdf_open_document_with_stream(e.ctx, C.fz_open_memory(e.ctx, (*C.uchar)(&data[0]), C.size_t(len(data))))
}

// Trace returns what a page draws, without decoding any image, and the page's outline.
func (e *Engine) Trace(number int) (string, pdfscan.Rect, error) {
	page := C.fz_load_page(e.ctx, e.doc, C.int(number))
	buffer := C.trace(e.ctx, page)
	defer C.fz_drop_buffer(e.ctx, buffer)
	var text *C.uchar
	size := C.fz_buffer_storage(e.ctx, buffer, &text)
	r := C.fz_bound_page(e.ctx, page)
	outline := pdfscan.Rect{X0: float64(r.x0), Y0: float64(r.y0), X1: float64(r.x1), Y1: float64(r.y1)}
	return C.GoStringN((*C.char)(unsafe.Pointer(text)), C.int(size)), outline, complaint()
}

// Draw draws a frame of a page on white.
func (e *Engine) Draw(number int, f pdfscan.Frame) (*image.RGBA, error) {
	img := image.NewRGBA(image.Rect(0, 0, f.Width, f.Height))
	// MuPDF rounds a turned image outwards, so its edges must not stray past the frame by a rounding error.
	const inset = 0.01
	sx, sy := (float64(f.Width)-2*inset)/(f.X1-f.X0), (float64(f.Height)-2*inset)/(f.Y1-f.Y0)
	transform := C.fz_matrix{a: C.float(sx), d: C.float(sy), e: C.float(inset - sx*f.X0), f: C.float(inset - sy*f.Y0)}
	C.draw(e.ctx, C.fz_load_page(e.ctx, e.doc, C.int(number)), transform, C.int(f.Width), C.int(f.Height), C.bool(f.Upright), (*C.uchar)(&img.Pix[0]))
	return img, complaint()
}

func complaint() error {
	switch {
	case C.was_exhausted() != 0:
		return pdfscan.TooCostly()
	case C.was_damaged() != 0:
		return pdfscan.Broken()
	}
	return nil
}
