package main

import (
	"context"
	"fmt"
	"os/user"
	"time"

	"ficha/enroll"
	"ficha/internal/span"
	"ficha/internal/stack"
	"ficha/storage"
)

func init() { register("token", "Create, list and revoke bearer tokens.", &tokenCmd{}) }

// operator is whoever runs a command on the store itself, as the audit log names them.
func operator() enroll.Actor {
	name := "@local"
	if account, err := user.Current(); err == nil {
		name += ":" + account.Username
	}
	return enroll.Actor{Name: name, Role: enroll.Admin}
}

// withStore runs a command on a store that already exists.
func withStore(ctx context.Context, flags stack.StoreFlags, run func(*storage.Store) error) error {
	store, err := flags.OpenExisting(ctx)
	if err != nil {
		return err
	}
	defer store.Close()
	return run(store)
}

type tokenCmd struct {
	Create tokenCreateCmd `cmd:"" help:"Print a new token, once."`
	List   tokenListCmd   `cmd:"" help:"List the tokens, without their secrets."`
	Revoke tokenRevokeCmd `cmd:"" help:"Revoke a token, or all that have a name."`
}

type tokenCreateCmd struct {
	Role    enroll.Role `required:"" enum:"kiosk,reviewer,issuer,admin" help:"kiosk, reviewer, issuer or admin."`
	Name    string      `required:"" help:"Who holds it. Kiosk tokens with one name see the same enrollments."`
	Expires span.Flag   `help:"How long it lasts." default:"365d"`
	stack.StoreFlags
}

func (c *tokenCreateCmd) Run(ctx context.Context, out *output) error {
	store, err := c.OpenStore(ctx)
	if err != nil {
		return err
	}
	defer store.Close()
	secret, err := store.CreateToken(ctx, operator(), enroll.Actor{Name: c.Name, Role: c.Role}, time.Duration(c.Expires))
	if err != nil {
		return err
	}
	if out.json {
		return out.jsonLine(map[string]string{"token": secret})
	}
	_, err = fmt.Fprintln(out.stdout, secret)
	return err
}

type tokenListCmd struct{ stack.StoreFlags }

func (c *tokenListCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		tokens, err := store.Tokens(ctx)
		if err != nil {
			return err
		}
		return list(out, tokens, out.text("ID,ROLE,NAME,EXPIRES,STATE", "ID,PAPEL,NOME,VALIDADE,SITUAÇÃO"), func(t storage.Token) []string {
			state := out.text("active", "ativo")
			if t.Revoked {
				state = out.text("revoked", "revogado")
			} else if time.Now().After(t.ExpiresAt) {
				state = out.text("expired", "expirado")
			}
			return []string{t.ID, string(t.Role), t.Name, t.ExpiresAt.Format(time.DateOnly), state}
		})
	})
}

type tokenRevokeCmd struct {
	Which string `arg:"" name:"id-or-name" help:"A token's ID, its holder's name, or the token itself."`
	stack.StoreFlags
}

func (c *tokenRevokeCmd) Run(ctx context.Context, out *output) error {
	return withStore(ctx, c.StoreFlags, func(store *storage.Store) error {
		ids, err := store.RevokeTokens(ctx, operator(), c.Which)
		if err != nil {
			return err
		}
		return out.result(map[string]any{"revoked": ids}, "Revoked: %v", "Revogados: %v", ids)
	})
}
