// Package pdf takes scans out of PDF files, through a ficha-pdf child process for each file.
package pdf

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"ficha/capture"
	"ficha/internal/child"
	"ficha/internal/lang"
	"ficha/internal/pdfscan"
)

const (
	// patience only catches a child that hangs; the child limits its own processor time.
	patience = 3 * time.Minute
	// maxReply is pdfscan.MaxPixels in colour that would not compress.
	maxReply = 3*pdfscan.MaxPixels + 1<<20
)

// Reader reads PDF files.
type Reader struct {
	// Path is that of ficha-pdf. If empty, it is looked for beside this executable.
	Path string
}

// Pages returns the scan on each page as a PNG, upright as a viewer shows it, at the scan's own resolution.
// It suits capture.Decoder.PDF. A file that is refused, or the lack of ficha-pdf, gives a *capture.Error.
func (r Reader) Pages(ctx context.Context, data []byte) ([]capture.Picture, error) {
	if len(data) > capture.MaxBytes {
		return nil, pdfscan.TooCostly()
	}
	data, err := pdfscan.Whole(data)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, cmp.Or(r.Path, child.Beside("ficha-pdf")))
	// Each thread's stack and arena count against the child's memory, however many cores there are.
	cmd.Env = child.Environment("GOMAXPROCS=2", "MALLOC_ARENA_MAX=1")
	cmd.Stdin = io.MultiReader(strings.NewReader(fmt.Sprintln(len(data))), bytes.NewReader(data))
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := child.Start(cmd); errors.Is(err, fs.ErrNotExist) || errors.Is(err, exec.ErrNotFound) {
		return nil, notInstalled()
	} else if err != nil {
		return nil, child.Missing(cmd.Path, err)
	}
	reply := readReply(stdout)
	_ = stdout.Close() // A child that still writes then ends.
	exit := cmd.Wait()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case reply.refusal != nil:
		return nil, reply.refusal
	case !reply.started || killed(cmd):
		return nil, child.Missing(cmd.Path, cmp.Or(exit, io.ErrUnexpectedEOF))
	case exit != nil || len(reply.pages) == 0:
		return nil, pdfscan.Broken()
	}
	return reply.pages, nil
}

// killed tells an end that came from outside, which is not the file's fault.
func killed(cmd *exec.Cmd) bool {
	status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus)
	return status.Signal() == syscall.SIGKILL || status.Signal() == syscall.SIGTERM
}

type reply struct {
	started bool
	pages   []capture.Picture
	refusal *capture.Error
}

func readReply(stdout io.Reader) (r reply) {
	decoder := gob.NewDecoder(io.LimitReader(stdout, maxReply))
	for r.refusal == nil {
		var m pdfscan.Message
		if decoder.Decode(&m) != nil {
			break
		}
		r.started, r.refusal = true, m.Refusal
		if m.PNG == nil {
			continue
		}
		header, err := capture.Probe(m.PNG)
		if err != nil {
			r.refusal = pdfscan.TooManyPixels()
		}
		header.DPI = m.DPI
		r.pages = append(r.pages, capture.Picture{Header: header, Data: m.PNG, RecordDPI: m.DPI})
	}
	return r
}

func notInstalled() error {
	return &capture.Error{
		Fault:   capture.Unsupported,
		Message: lang.T("This installation does not read PDF files.", "Esta instalação não lê arquivos PDF."),
		Advice: lang.T("Send the scan as PNG or JPEG, or install ficha-pdf beside ficha.",
			"Envie a digitalização em PNG ou JPEG, ou instale o ficha-pdf ao lado do ficha."),
	}
}
