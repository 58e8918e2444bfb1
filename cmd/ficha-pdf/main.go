// Command ficha-pdf turns one PDF, read from standard input, into a picture of the scan on each page. ficha starts it.
//
// It links MuPDF, which is under the AGPL and cannot share a process with OpenCV's libjpeg.
package main

import (
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync"

	"golang.org/x/term"

	"ficha/capture"
	"ficha/cmd/ficha-pdf/internal/mupdf"
	"ficha/internal/pdfscan"
	"ficha/internal/version"
)

func main() {
	if len(os.Args) > 1 || term.IsTerminal(int(os.Stdin.Fd())) {
		fmt.Println("ficha-pdf", version.Engine, "is started by ficha; to read a PDF, run ficha convert")
		return
	}
	if err := serve(); err != nil {
		fmt.Fprintln(os.Stderr, "ficha-pdf:", err)
		os.Exit(2)
	}
}

func serve() error {
	if err := limitMemory(); err != nil {
		return err
	}
	engine, err := mupdf.Start()
	if err != nil {
		return err
	}
	defer runtime.KeepAlive(engine)
	data, err := readInput()
	if err != nil {
		return err
	}
	out := &parent{encoder: gob.NewEncoder(os.Stdout)}
	if err := out.send(pdfscan.Message{}); err != nil {
		return err
	}
	budget := limitTime(pdfscan.TimeToInspect, func() {
		_ = out.send(pdfscan.Message{Refusal: pdfscan.TooCostly()})
		os.Exit(0)
	})
	err = sendPages(engine, data, budget, out)
	if refusal, refused := errors.AsType[*capture.Error](err); refused {
		return out.send(pdfscan.Message{Refusal: refusal})
	}
	return err
}

// readInput takes the file after its length, so that its memory is allocated once.
func readInput() ([]byte, error) {
	var size int
	if _, err := fmt.Fscanln(os.Stdin, &size); err != nil || size < 1 || size > capture.MaxBytes {
		return nil, errors.New("the input does not start with its length")
	}
	data := make([]byte, size)
	_, err := io.ReadFull(os.Stdin, data)
	return data, err
}

type parent struct {
	mu      sync.Mutex
	encoder *gob.Encoder
}

func (p *parent) send(m pdfscan.Message) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.encoder.Encode(m)
}
