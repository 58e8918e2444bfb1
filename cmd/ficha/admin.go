package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/stack"
	"ficha/storage"
)

func init() {
	register("admin", "Look after failed work, erase enrollments, check the blobs.", &adminCmd{})
}

type adminCmd struct {
	Failed  adminFailedCmd  `cmd:"" help:"List the enrollments that the system gave up on."`
	Requeue adminRequeueCmd `cmd:"" help:"Check failed enrollments again."`
	Erase   adminEraseCmd   `cmd:"" help:"Destroy enrollments' keys and blobs."`
	Scrub   adminScrubCmd   `cmd:"" help:"Read everything back, and list the damaged enrollments."`
}

type adminFailedCmd struct{ stack.StoreFlags }

func (c *adminFailedCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		var reports []enroll.Report
		err := store.EachID(ctx, enroll.Failed, func(id string) error {
			e, err := store.Get(ctx, id)
			if err == nil {
				reports = append(reports, e.Report().In(out.lang))
			}
			return err
		})
		if err != nil {
			return err
		}
		return list(out, reports, out.text("ID,REVISION,KIOSK,SUBMITTED,SLOT", "ID,REVISÃO,POSTO,ENVIO,CAMPO"), func(r enroll.Report) []string {
			return []string{r.ID, strconv.Itoa(r.Revision), r.Kiosk, r.SubmittedAt.Format(time.RFC3339), fmt.Sprint(r.Retake)}
		})
	})
}

type adminRequeueCmd struct {
	IDs []string `arg:"" optional:"" name:"id"`
	All bool     `help:"Every failed enrollment."`
	stack.StoreFlags
}

func (c *adminRequeueCmd) Run(ctx context.Context, out *output) error {
	if c.All == (len(c.IDs) > 0) {
		return lang.Errorf("name the enrollments, or give --all", "indique os cadastros ou use --all")
	}
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		if c.All {
			if err := store.EachID(ctx, enroll.Failed, func(id string) error { c.IDs = append(c.IDs, id); return nil }); err != nil {
				return err
			}
		}
		return changeEach(ctx, out, c.IDs, store.Requeue)
	})
}

type adminEraseCmd struct {
	IDs []string `arg:"" name:"id"`
	stack.StoreFlags
}

func (c *adminEraseCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error { return changeEach(ctx, out, c.IDs, store.Erase) })
}

func changeEach(ctx context.Context, out *output, ids []string, change func(context.Context, enroll.Actor, string) (*enroll.Enrollment, error)) error {
	var outcome exitStatus
	for _, id := range ids {
		e, err := change(ctx, operator(), id)
		if err == nil {
			err = out.result(e.Report().In(out.lang), "%s: %s", "%s: %s", e.ID, word(out, e.Status))
		}
		outcome.note(out, id, err)
	}
	return outcome.err(ctx)
}

type adminScrubCmd struct{ stack.StoreFlags }

func (c *adminScrubCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		read, damaged := 0, 0
		err := store.EachID(ctx, "", func(id string) error {
			err := store.Scrub(ctx, id)
			if read++; !errors.Is(err, storage.ErrCorrupt) {
				return err
			}
			damaged++
			return out.result(map[string]string{"id": id, "problem": err.Error()}, "%s: %v", "%s: %v", id, err)
		})
		if err != nil {
			return err
		}
		out.note("%d enrollments read, %d damaged.", "%d cadastros lidos, %d danificados.", read, damaged)
		if damaged > 0 {
			return errRejected
		}
		return nil
	})
}
