package web_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

const (
	// patience is how long any one thing may take on a busy machine.
	patience     = 3 * time.Minute
	lookInterval = 100 * time.Millisecond
)

type screen struct {
	name          string
	width, height int64
}

var desktop, tablet = screen{"desktop", 1280, 800}, screen{"tablet", 768, 1024}

// tab is one person's page. It works by keyboard unless a method says otherwise, and fails the test on any console error.
type tab struct {
	t     *testing.T
	ctx   context.Context
	close func()
}

func (s *server) newTab() *tab {
	s.t.Helper()
	ctx, cancel := chromedp.NewContext(browserContext(s.t), chromedp.WithNewWindow(true))
	messages := chromedp.Console(ctx)
	var reading sync.WaitGroup
	reading.Go(func() {
		for m, err := range messages {
			// The browser itself logs each request that fails.
			if err == nil && m.Type != chromedp.ConsoleDebug && (m.Source != "network" || !s.requestsMayFail) {
				s.t.Errorf("console: %v (%s:%d)", m, m.URL, m.Line+1)
			}
		}
	})
	p := &tab{s.t, ctx, sync.OnceFunc(func() {
		cancel()
		reading.Wait()
	})}
	s.t.Cleanup(p.close)
	_, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	p.check(err)
	p.resize(desktop)
	return p
}

func (p *tab) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	p.check(chromedp.Do(ctx, actions...))
}

func (p *tab) resize(to screen) {
	p.t.Helper()
	p.do(chromedp.EmulateViewport(to.width, to.height, chromedp.EmulateTouch))
}

func evaluate[T any](p *tab, script string) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
}

func valueOf[T any](p *tab, script string) T {
	p.t.Helper()
	value, err := evaluate[T](p, script)
	p.check(err)
	return value
}

// until waits for a script to be true. It outlasts a page that is loading.
func (p *tab) until(script string) {
	p.t.Helper()
	deadline := time.Now().Add(patience)
	for range time.Tick(lookInterval) {
		holds, err := evaluate[bool](p, "(async () => Boolean("+script+"))()")
		if holds {
			return
		}
		if time.Now().After(deadline) || p.t.Failed() {
			text, _ := evaluate[string](p, "document.body.innerText")
			p.t.Fatalf("never true: %s (%v); the page says:\n%s", script, err, text)
		}
	}
}

func element(selector string) string { return fmt.Sprintf("document.querySelector(%q)", selector) }

// see waits for an element to be visible, with all the texts in it.
func (p *tab) see(selector string, texts ...string) {
	p.t.Helper()
	script := element(selector) + "?.checkVisibility()"
	for _, text := range texts {
		script += fmt.Sprintf(" && %s.innerText.includes(%q)", element(selector), text)
	}
	p.until(script)
}

func (p *tab) count(selector string, want int) {
	p.t.Helper()
	p.until(fmt.Sprintf("document.querySelectorAll(%q).length === %d", selector, want))
}

func (p *tab) holds(selector, value string) {
	p.t.Helper()
	p.until(fmt.Sprintf("%s?.value === %q", element(selector), value))
}

func (p *tab) focus(selector string) {
	p.t.Helper()
	p.until(fmt.Sprintf("(%[1]s?.focus(), %[1]s === document.activeElement)", element(selector)))
}

func (p *tab) keys(selector, keys string) {
	p.t.Helper()
	p.focus(selector)
	p.do(chromedp.KeyEvent(keys))
}

func (p *tab) press(selector string) {
	p.t.Helper()
	p.keys(selector, "\r")
}

func (p *tab) tick(selector string) {
	p.t.Helper()
	p.keys(selector, " ")
}

// write replaces a field's text.
func (p *tab) write(selector, text string) {
	p.t.Helper()
	p.focus(selector)
	p.until("(document.activeElement.select(), true)")
	_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
	p.check(err)
}

type box struct{ X, Y, Width, Height float64 }

func (p *tab) place(selector string) box {
	p.t.Helper()
	p.see(selector)
	return valueOf[box](p, fmt.Sprintf(`(e => {
		e.scrollIntoView({block: 'center'});
		const r = e.getBoundingClientRect();
		return {X: r.x, Y: r.y, Width: r.width, Height: r.height};
	})(%s)`, element(selector)))
}

// touch taps the middle of an element with a finger.
func (p *tab) touch(selector string) {
	p.t.Helper()
	b := p.place(selector)
	p.do(chromedp.TapXY(b.X+b.Width/2, b.Y+b.Height/2))
}

// choose answers the page's file dialog, and returns the folder that the files are in.
func (p *tab) choose(files map[string][]byte) (dir string) {
	p.t.Helper()
	dir = p.t.TempDir()
	var paths []string
	for name, data := range files {
		paths = append(paths, filepath.Join(dir, name))
		p.check(os.WriteFile(filepath.Join(dir, name), data, 0o600))
	}
	p.see("#choose")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), paths))
	p.until(element("#file") + ".value === ''")
	return dir
}

// flaws lists what would stop someone on a tablet or with a screen reader.
const flaws = `(() => {
	const found = [], shown = (selector) => [...document.querySelectorAll(selector)].filter((e) => e.checkVisibility());
	if (document.documentElement.scrollWidth > innerWidth) found.push('the page scrolls sideways');
	for (const e of shown('button, input, select, textarea')) {
		const target = e.closest('label') ?? e;
		if (!(e.ariaLabel || e.labels[0]?.innerText || e.matches('button') && e.textContent)) found.push('no label: ' + e.outerHTML);
		if (Math.min(target.offsetWidth, target.offsetHeight) < 44 && !e.matches('.skip')) found.push('under 44 pixels: ' + e.outerHTML);
	}
	for (const e of shown('img:not([alt])')) found.push('no alt: ' + e.outerHTML);
	const ids = [...document.querySelectorAll('[id]')].map((e) => e.id);
	return found.concat(ids.filter((id, i) => ids.indexOf(id) !== i).map((id) => 'repeated ID: ' + id));
})()`

// inspect looks at the page as it stands, at both sizes.
func (p *tab) inspect(name string) {
	p.t.Helper()
	for _, size := range []screen{tablet, desktop} {
		p.resize(size)
		if found := valueOf[[]string](p, flaws); len(found) > 0 {
			p.t.Errorf("%s, %s:\n%s", name, size.name, strings.Join(found, "\n"))
		}
		if *screenshots != "" {
			p.photograph(name, size)
		}
	}
}

func (p *tab) photograph(name string, size screen) {
	p.t.Helper()
	p.resize(screen{size.name, size.width, valueOf[int64](p, "document.documentElement.scrollHeight")})
	p.until(`![...document.querySelectorAll('.no-picture')].some((e) => e.innerText.endsWith('…'))`)
	picture, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
	p.check(err)
	p.check(os.WriteFile(filepath.Join(*screenshots, name+"-"+size.name+".png"), picture, 0o600))
	p.resize(size)
}
