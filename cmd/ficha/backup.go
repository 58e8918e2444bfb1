package main

import (
	"context"
	"io"
	"os"

	"ficha/internal/durable"
	"ficha/internal/stack"
	"ficha/storage"
)

func init() {
	register("backup", "Copy the embedded store to one file, while it runs.", &backupCmd{})
	register("restore", "Make an embedded store from a backup.", &restoreCmd{})
}

type backupCmd struct {
	File    string `arg:"" help:"The tar file to write."`
	WithKey bool   `help:"Include the master keys. Whoever has the file can then read everything in it."`
	stack.StoreFlags
}

func (c *backupCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		if err := durable.Stream(c.File, func(w io.Writer) error { return store.Backup(ctx, operator(), w, c.WithKey) }); err != nil {
			return err
		}
		if !c.WithKey {
			out.note("The master key is not in the backup, and nothing can be restored without it: keep a copy in another place.",
				"A chave mestra não está no backup, e nada pode ser restaurado sem ela: guarde uma cópia em outro lugar.")
		}
		return out.result(map[string]string{"backup": c.File}, "Wrote %s", "Gravado %s", c.File)
	})
}

type restoreCmd struct {
	File string `arg:"" help:"The backup."`
	stack.StoreFlags
}

func (c *restoreCmd) Run(ctx context.Context, out *output) error {
	backup, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer backup.Close()
	n, err := storage.Restore(ctx, operator(), c.Config(), backup)
	if err != nil {
		return err
	}
	out.note("Erasures and revocations made since the backup are undone: repeat them. If student cards were issued since, set --first-serial past the last.",
		"As eliminações e revogações feitas depois do backup foram desfeitas: repita-as. Se houve carteiras estudantis emitidas desde então, defina --first-serial após a última.")
	return out.result(map[string]any{"data": c.Dir(), "enrollments": n}, "Restored and checked %[2]d enrollments in %[1]s", "%[2]d cadastros restaurados e conferidos em %[1]s", c.Dir(), n)
}
