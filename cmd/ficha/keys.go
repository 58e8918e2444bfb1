package main

import (
	"context"
	"fmt"

	"ficha/internal/stack"
	"ficha/storage"
)

func init() {
	register("keys", "Make and rotate master keys; print the key that checks packages.", &keysCmd{})
}

type keysCmd struct {
	Generate keysGenerateCmd `cmd:"" help:"Print a new master key."`
	Rotate   keysRotateCmd   `cmd:"" help:"Wrap every enrollment's key with the newest master key."`
	Public   keysPublicCmd   `cmd:"" help:"Print the public key for ficha verify --key."`
}

type keysGenerateCmd struct{}

func (keysGenerateCmd) Run(out *output) error {
	key := storage.NewMasterKey()
	return out.result(map[string]string{"master_key": key}, "%s", "%s", key)
}

type keysRotateCmd struct{ stack.StoreFlags }

func (c *keysRotateCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		id, n, err := store.RotateMasterKey(ctx, operator())
		if err != nil {
			return err
		}
		return out.result(map[string]any{"master_key_id": id, "rewrapped": n},
			"Master key %s now wraps all data keys (%d changed). Save a copy of it. The keys before it open only older backups; remove them when those are gone.",
			"A chave mestra %s agora protege todas as chaves de dados (%d alteradas). Guarde uma cópia dela. As anteriores só abrem backups mais antigos; remova-as quando eles não existirem mais.", id, n)
	})
}

type keysPublicCmd struct {
	stack.StoreFlags
	SigningKey string `help:"PEM private key that signs packages (default: the store's own)." placeholder:"FILE"`
}

func (c *keysPublicCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		signer, err := stack.IssueFlags{SigningKey: c.SigningKey}.Signer(store)
		if err != nil {
			return err
		}
		if out.json {
			return out.jsonLine(map[string]string{"public_key": string(signer.PublicPEM())})
		}
		_, err = fmt.Fprintf(out.stdout, "%s", signer.PublicPEM())
		return err
	})
}
