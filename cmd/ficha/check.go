package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/durable"
	"ficha/internal/native"
	"ficha/internal/stack"
	"ficha/quality"
)

func init() {
	register("check", "Judge single files; needs no server.", &checkCmd{})
	register("profile", "Print a profile with all its limits.", &profileCmd{})
}

type checkCmd struct {
	Kind       enroll.Kind `arg:"" enum:"face,finger,signature,record" help:"face, finger, signature or record."`
	Files      []string    `arg:"" name:"file"`
	DPI        int         `name:"dpi" help:"Resolution of the prints, if their files do not say." placeholder:"N"`
	Age        *int        `help:"The applicant's age, for the relaxations that children get." placeholder:"YEARS"`
	Exceptions []string    `help:"Recorded exceptions for the face: religious, medical." enum:"religious,medical" placeholder:"KIND"`
	Annotate   string      `help:"Write a picture of what was measured here, for each face or finger." placeholder:"DIR"`
	Measures   bool        `help:"Print every measure too."`
	stack.CheckFlags
}

type checked struct {
	quality.Result
	picture []byte
}

func (c *checkCmd) Run(ctx context.Context, out *output) error {
	if err := (enroll.Change{Files: map[capture.Slot]enroll.File{capture.Card: {DPI: c.DPI}}}).Admit(); err != nil {
		return err
	}
	tools := native.Open(min(len(c.Files), parallelism()))
	defer tools.Close()
	checker, err := c.Checker(tools)
	if err != nil {
		return err
	}
	var outcome exitStatus
	written := map[string]int{}
	inOrder(ctx, c.Files, func(path string) (checked, error) { return c.check(ctx, checker, path) }, func(path string, r checked, err error) {
		if err == nil {
			err = c.print(out, r.Result)
		}
		if err == nil && r.picture != nil {
			err = c.savePicture(path, r.picture, written)
		}
		if err == nil && r.Verdict != quality.Accepted {
			err = errRejected
		}
		outcome.note(out, path, err)
	})
	return outcome.err(ctx)
}

func (c *checkCmd) check(ctx context.Context, checker *enroll.Checker, path string) (r checked, err error) {
	single := enroll.Single{Kind: c.Kind, Annotate: c.Annotate != "", Applicant: enroll.Applicant{Age: c.Age, FaceExceptions: c.Exceptions}}
	if slot, named := capture.ParseSlot(filepath.Base(path)); named {
		single.Position, _ = slot.Finger()
	}
	single.DPI = c.DPI
	r.Result, r.picture, err = checker.CheckPath(ctx, path, single)
	return r, err
}

func (c *checkCmd) print(out *output, r quality.Result) error {
	if out.json {
		return out.jsonLine(r.In(out.lang))
	}
	headline := printable(r.File) + ": " + word(out, r.Verdict)
	for _, name := range []string{"nfiq2_estimate", "nfiq2", "minutiae", "inter_eye_px"} {
		if value, ok := r.Measures[name]; ok {
			headline += fmt.Sprintf("  %s %.0f", name, value)
		}
	}
	fmt.Fprintln(out.stdout, headline)
	out.findings(r.Findings)
	if len(r.NotAssessed) > 0 {
		out.say("  Not assessed: %s", "  Não avaliado: %s", strings.Join(r.NotAssessed, ", "))
	}
	if c.Measures {
		var rows [][]string
		for _, name := range slices.Sorted(maps.Keys(r.Measures)) {
			rows = append(rows, []string{"  " + name, fmt.Sprintf("%.6g", r.Measures[name])})
		}
		out.table(rows)
	}
	return nil
}

// savePicture numbers the pictures of files that have one name in different folders.
func (c *checkCmd) savePicture(source string, picture []byte, written map[string]int) error {
	stem := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source)) + ".annotated"
	if written[stem]++; written[stem] > 1 {
		stem += fmt.Sprint("-", written[stem])
	}
	extension := ".png"
	if capture.Sniff(picture) == capture.JPEG {
		extension = ".jpg"
	}
	if err := durable.MakeDir(c.Annotate); err != nil {
		return err
	}
	return durable.Replace(filepath.Join(c.Annotate, stem+extension), picture)
}

type profileCmd struct {
	Name string `arg:"" optional:"" help:"cin (default), cin-strict, or a JSON file."`
}

func (c *profileCmd) Run(out *output) error {
	profile, err := quality.LoadProfile(c.Name)
	if err != nil {
		return err
	}
	if out.json {
		return out.jsonLine(profile)
	}
	encoder := json.NewEncoder(out.stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(profile)
}
