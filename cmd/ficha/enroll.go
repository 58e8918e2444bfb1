package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"

	"ficha/capture"
	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/internal/durable"
	"ficha/internal/lang"
	"ficha/internal/stack"
)

func init() { register("enroll", "Submit enrollment folders and print their reports.", &enrollCmd{}) }

type enrollCmd struct {
	Dirs   []string `arg:"" optional:"" name:"dir" help:"Folders that hold record.json and the captures."`
	Out    string   `help:"Save ID.zip here for each accepted enrollment." placeholder:"DIR"`
	DPI    int      `name:"dpi" help:"Resolution of the prints, if their files do not say." placeholder:"N"`
	Retake string   `help:"Send the folder's files as a retake of this enrollment." placeholder:"ID"`
	Remove []string `help:"With --retake, slots to remove." placeholder:"SLOT"`
	Batch  bool     `help:"Wait behind applicants who are at a counter."`
	remoteFlags
	stack.Flags
}

// desk is where uploads go: the embedded stack, or a server by way of the spool.
type desk struct {
	*client.Client
	spool *client.Spool
	close func()
}

func (c *enrollCmd) Run(ctx context.Context, out *output) error {
	if err := c.checkUsage(); err != nil {
		return err
	}
	if c.Out != "" {
		if err := durable.MakeDir(c.Out); err != nil {
			return err
		}
	}
	d, err := c.openDesk(ctx, out)
	if err != nil {
		return err
	}
	defer d.close()
	d.Lang, d.Batch = string(out.lang), c.Batch
	if len(c.Dirs) == 0 && c.Retake == "" {
		return c.flush(ctx, out, d, true)
	}
	if len(c.Dirs) == 0 {
		c.Dirs = []string{""} // A retake that only removes.
	}
	if c.Retake != "" && d.spool != nil {
		_ = c.flush(ctx, out, d, false) // Earlier retakes go first; if the server is away, this one says so.
	}
	var outcome exitStatus
	inOrder(ctx, c.Dirs, func(dir string) (enroll.Report, error) { return c.send(ctx, out, d, dir) },
		func(dir string, report enroll.Report, err error) {
			if err == nil {
				err = c.conclude(ctx, out, d, dir, report)
			}
			outcome.note(out, dir, err)
		})
	if d.spool != nil && !outcome.fault {
		outcome.note(out, "", c.flush(ctx, out, d, false))
	}
	return outcome.err(ctx)
}

func (c *enrollCmd) checkUsage() error {
	switch {
	case len(c.Dirs) == 0 && (c.Retake == "" && c.Server == "" || c.Retake != "" && len(c.Remove) == 0):
		return lang.Errorf("name a folder that holds record.json and the captures", "indique uma pasta com record.json e as capturas")
	case c.Retake == "" && len(c.Remove) > 0, c.Retake != "" && len(c.Dirs) > 1:
		return lang.Errorf("--remove goes with --retake, which takes one folder", "--remove acompanha --retake, que recebe uma só pasta")
	case c.Retake != "" && c.Server == "" && c.Data == "" && c.DatabaseURL == "":
		return lang.Errorf("--retake needs the --data or the --server of the first upload", "--retake exige o --data ou o --server do primeiro envio")
	}
	return nil
}

func (c *enrollCmd) openDesk(ctx context.Context, out *output) (desk, error) {
	if c.Server != "" {
		return c.remoteDesk()
	}
	config := stack.Config{Flags: c.Flags, Workers: min(max(len(c.Dirs), 1), parallelism()), Log: out.problemLog()}
	open := stack.Open
	if c.Data == "" && c.DatabaseURL == "" {
		open = stack.OpenTemporary
	}
	s, err := open(ctx, config)
	if err != nil {
		return desk{}, err
	}
	if err := s.Warm(ctx); err != nil {
		s.Close()
		return desk{}, err
	}
	return desk{Client: s.Client(operator()), close: s.Close}, nil
}

// send uploads one folder and waits for its verdict.
func (c *enrollCmd) send(ctx context.Context, out *output, d desk, dir string) (report enroll.Report, err error) {
	change, err := c.read(out, dir)
	switch {
	case err != nil:
	case d.spool != nil:
		if report, err = d.spool.Send(ctx, client.Upload{Label: dir, Retakes: c.Retake, Change: change}); errors.Is(err, client.ErrOffline) {
			err = lang.Errorf("%v; the upload is kept, encrypted, and the next ficha enroll --server sends it",
				"%v; o envio ficou guardado, cifrado, e o próximo ficha enroll --server o remete", err)
		}
	case c.Retake != "":
		report, err = d.Retake(ctx, c.Retake, change)
	default:
		report, err = d.Submit(ctx, change)
	}
	if err != nil {
		return report, err
	}
	return awaitVerdict(ctx, d, report.ID)
}

func awaitVerdict(ctx context.Context, d desk, id string) (enroll.Report, error) {
	report, err := d.Wait(ctx, id)
	if err != nil {
		err = lang.Errorf("stored as enrollment %s, but its verdict did not come: %v", "guardado como cadastro %s, mas o veredito não chegou: %v", id, err)
	}
	return report, err
}

func (c *enrollCmd) read(out *output, dir string) (change enroll.Change, err error) {
	for _, name := range c.Remove {
		slot, known := capture.ParseSlot(name)
		if !known {
			return change, enroll.UnknownSlot(name)
		}
		change.Remove = append(change.Remove, slot)
	}
	if dir == "" {
		return change, nil
	}
	var ignored []string
	if change.Files, ignored, err = enroll.ReadFolder(dir, c.DPI); len(ignored) > 0 {
		out.note("%s: left out, as their names fit no slot: %s", "%s: ignorados, pois os nomes não indicam um campo: %s", printable(dir), printable(strings.Join(ignored, ", ")))
	}
	return change, err
}

// conclude saves the package, prints the report, and returns what they mean for the exit status.
func (c *enrollCmd) conclude(ctx context.Context, out *output, d desk, dir string, report enroll.Report) error {
	path, saveErr := c.save(ctx, d, report)
	if err := errors.Join(out.report(report, dir, path), saveErr); err != nil {
		return err
	}
	if report.Status == enroll.Failed {
		return errFault
	}
	if !report.Status.Passed() {
		return errRejected
	}
	return nil
}

func (c *enrollCmd) save(ctx context.Context, d desk, report enroll.Report) (string, error) {
	if _, student := report.Captures[capture.Student]; c.Out == "" || !report.Status.Passed() || student {
		return "", nil
	}
	pkg, err := d.Package(ctx, report.ID)
	if problem, ok := errors.AsType[*client.Problem](err); ok && problem.Status == http.StatusForbidden {
		return "", lang.Errorf("a kiosk's token cannot download packages; leave out --out, or use an admin's",
			"o token de um posto não baixa pacotes; omita --out ou use o de um administrador")
	}
	path := filepath.Join(c.Out, fmt.Sprintf("%s.zip", filepath.Base(report.ID)))
	if err == nil {
		err = durable.Replace(path, pkg)
	}
	if err != nil {
		return "", err
	}
	return path, nil
}

// flush sends what earlier runs left in the spool, and prints either their reports or a line for each.
func (c *enrollCmd) flush(ctx context.Context, out *output, d desk, withReports bool) error {
	var outcome exitStatus
	if withReports && d.spool.Len() == 0 {
		out.note("Nothing waits in the spool.", "Nada aguarda envio.")
	}
	err := d.spool.Flush(ctx, func(label string, report enroll.Report, err error) {
		if err == nil && !withReports {
			out.note("%s: sent from the spool as enrollment %s", "%s: envio guardado remetido como cadastro %s", printable(label), report.ID)
			return
		}
		if err == nil {
			if report, err = awaitVerdict(ctx, d, report.ID); err == nil {
				err = c.conclude(ctx, out, d, label, report)
			}
		}
		outcome.note(out, label, err)
	})
	outcome.note(out, "", err)
	return outcome.err(ctx)
}
