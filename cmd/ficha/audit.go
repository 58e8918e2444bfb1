package main

import (
	"context"
	"errors"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
	"ficha/internal/stack"
	"ficha/storage"
)

func init() { register("audit", "Verify and read the audit log.", &auditCmd{}) }

type auditCmd struct {
	Verify auditVerifyCmd `cmd:"" help:"Check the whole hash chain."`
	Show   auditShowCmd   `cmd:"" help:"Print the entries of one enrollment, card or token."`
}

type auditVerifyCmd struct {
	Anchor string `help:"A last hash from an earlier run, which must still be in the chain." placeholder:"HASH"`
	stack.StoreFlags
}

func (c *auditVerifyCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		entries, last, err := store.VerifyAudit(ctx, c.Anchor)
		if errors.Is(err, storage.ErrAuditBroken) {
			problem := lang.Of(err).Get(out.lang)
			return errors.Join(out.result(map[string]any{"valid": false, "problem": problem}, "INVALID: %s", "INVÁLIDO: %s", problem), errRejected)
		}
		if err != nil {
			return err
		}
		return out.result(map[string]any{"valid": true, "entries": entries, "last_hash": last},
			"The audit log is whole: %d entries, last hash %s", "O registro de auditoria está íntegro: %d entradas, último hash %s", entries, last)
	})
}

type auditShowCmd struct {
	ID string `arg:""`
	stack.StoreFlags
}

func (c *auditShowCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		events, err := store.Trail(ctx, c.ID)
		if err != nil {
			return err
		}
		if len(events) == 0 {
			return lang.Errorf("the audit log has nothing with this ID", "o registro de auditoria não tem nada com este ID")
		}
		return list(out, events, out.text("TIME,ACTOR,ACTION,DETAIL,NOTE", "HORA,AUTOR,AÇÃO,DETALHE,NOTA"), func(e enroll.Event) []string {
			return []string{e.At.Format(time.RFC3339), e.Actor, e.Action, e.Detail, e.Note}
		})
	})
}
