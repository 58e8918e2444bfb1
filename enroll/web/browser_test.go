package web_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"image/color"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"ficha/internal/testenv"
)

var screenshots = flag.String("screenshots", "", "save every page, at desktop and tablet size, in this folder")

// One Chromium serves all the tests. Each test has a server on a port of its own, and so its own storage.
var chromium struct {
	once sync.Once
	ctx  context.Context
	err  error
	stop func()
	// film is what the fake camera shows. Chromium reads it each time a page opens the camera.
	film string
}

func TestMain(m *testing.M) {
	status := m.Run()
	if chromium.stop != nil {
		chromium.stop()
	}
	os.Exit(status)
}

func browserContext(t *testing.T) context.Context {
	t.Helper()
	program := testenv.Tool(t, "chromium")
	chromium.once.Do(func() { chromium.err = startChromium(program) })
	if chromium.err != nil {
		t.Fatal(chromium.err)
	}
	return chromium.ctx
}

func startChromium(program string) error {
	dir, err := os.MkdirTemp("", "ficha-camera")
	if err != nil {
		return err
	}
	chromium.film = filepath.Join(dir, "camera.y4m")
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium will not start as root without it.
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("accept-lang", "en"),
		chromedp.Flag("use-fake-device-for-media-stream", true), chromedp.Flag("use-file-for-fake-video-capture", chromium.film))
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeBrowser := chromedp.NewContext(allocator)
	chromium.ctx, chromium.stop = ctx, func() {
		closeBrowser()
		release()
		_ = os.RemoveAll(dir)
	}
	return chromedp.Do(ctx)
}

// sitBeforeCamera makes a photo the fake camera's film: one frame of 4:2:0 in video's narrow range, twice a second.
func sitBeforeCamera(t *testing.T, photo []byte) {
	t.Helper()
	browserContext(t)
	img, err := jpeg.Decode(bytes.NewReader(photo))
	if err != nil {
		t.Fatal(err)
	}
	size := img.Bounds().Size()
	var luma, blue, red []byte
	for y := range size.Y {
		for x := range size.X {
			c := color.YCbCrModel.Convert(img.At(x, y)).(color.YCbCr)
			luma = append(luma, byte(16+int(c.Y)*219/255))
			if x%2 == 0 && y%2 == 0 {
				blue, red = append(blue, byte(16+int(c.Cb)*224/255)), append(red, byte(16+int(c.Cr)*224/255))
			}
		}
	}
	header := fmt.Appendf(nil, "YUV4MPEG2 W%d H%d F2:1 Ip A1:1 C420jpeg\nFRAME\n", size.X, size.Y)
	_ = os.Remove(chromium.film) // Chromium may still have the last one mapped.
	if err := os.WriteFile(chromium.film, slices.Concat(header, luma, blue, red), 0o600); err != nil {
		t.Fatal(err)
	}
}
