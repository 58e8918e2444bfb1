package storage

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"ficha/enroll"
	"ficha/internal/lang"
)

const (
	tokenPrefix   = "ficha_"
	tokenIDLength = 10
	maxNameLength = 64
)

// Token describes a bearer token. The store keeps only the hash of the token itself.
type Token struct {
	ID string `json:"id"`
	enroll.Actor
	CreatedAt time.Time `json:"created_at"`
	ExpiresAt time.Time `json:"expires_at"`
	Revoked   bool      `json:"revoked"`
}

func tokenHash(secret string) []byte {
	sum := sha256.Sum256([]byte(secret)) // The secret is random and long, so a fast hash is enough.
	return sum[:]
}

// CreateToken returns a new token for holder. Kiosk tokens with one name share their enrollments.
func (s *Store) CreateToken(ctx context.Context, actor, holder enroll.Actor, life time.Duration) (secret string, err error) {
	holder.Name = norm.NFC.String(strings.TrimSpace(holder.Name))
	if n := utf8.RuneCountInString(holder.Name); n == 0 || n > maxNameLength || holder.Name[0] == '@' ||
		!utf8.ValidString(holder.Name) || strings.ContainsFunc(holder.Name, unicode.IsControl) {
		return "", lang.Errorf("a token's name has 1 to %d printable characters, and does not start with @",
			"o nome de um token tem de 1 a %d caracteres imprimíveis e não começa com @", maxNameLength)
	}
	if !slices.Contains([]enroll.Role{enroll.Kiosk, enroll.Reviewer, enroll.Issuer, enroll.Admin}, holder.Role) {
		return "", lang.Errorf("the role is kiosk, reviewer, issuer or admin", "o papel é kiosk, reviewer, issuer ou admin")
	}
	if life <= 0 {
		return "", lang.Errorf("a token's life must be above zero, such as 90d", "a validade de um token deve ser maior que zero, como 90d")
	}
	err = s.write(ctx, func(t *tx) error {
		secret = t.addToken(actor, holder, life)
		return nil
	})
	return secret, err
}

// FirstAdminToken returns an admin token for a store that has never had one, and "" ever after.
func (s *Store) FirstAdminToken(ctx context.Context, life time.Duration) (secret string, err error) {
	err = s.write(ctx, func(t *tx) error {
		if !t.scan(`SELECT id FROM tokens WHERE role = $1 LIMIT 1`, []any{enroll.Admin}, new(string)) {
			secret = t.addToken(worker, enroll.Actor{Name: "admin", Role: enroll.Admin}, life)
		}
		return nil
	})
	return secret, err
}

func (t *tx) addToken(actor, holder enroll.Actor, life time.Duration) string {
	id, secret := newID()[:tokenIDLength], tokenPrefix+newID()+newID()
	t.exec(`INSERT INTO tokens (id, hash, name, role, created_at, expires_at, revoked) VALUES ($1, $2, $3, $4, $5, $6, 0)`,
		id, tokenHash(secret), holder.Name, holder.Role, t.now.UnixMilli(), t.now.Add(life).UnixMilli())
	t.audit(enroll.Event{Actor: actor.Name, Action: "token.created", Subject: id, Detail: string(holder.Role) + " " + holder.Name}, nil)
	return secret
}

// Authenticate returns a token's holder and its ID. The ID is empty for one that is unknown, expired or revoked.
func (s *Store) Authenticate(ctx context.Context, secret string) (holder enroll.Actor, id string, err error) {
	err = queryRow(ctx, s.db.reader, `SELECT id, name, role FROM tokens WHERE hash = $1 AND revoked = 0 AND expires_at > $2`,
		tokenHash(secret), s.now().UnixMilli()).Scan(&id, &holder.Name, &holder.Role)
	if errors.Is(err, sql.ErrNoRows) {
		return holder, "", nil
	}
	return holder, id, err
}

// Tokens lists every token, oldest first.
func (s *Store) Tokens(ctx context.Context) ([]Token, error) {
	return collect(ctx, s.db.reader, func(t *Token) []any {
		return []any{&t.ID, &t.Name, &t.Role, millis{&t.CreatedAt}, millis{&t.ExpiresAt}, &t.Revoked}
	}, `SELECT id, name, role, created_at, expires_at, revoked FROM tokens ORDER BY created_at, id`)
}

// RevokeTokens revokes the tokens that have the given ID or name, or that one itself, and returns their IDs.
func (s *Store) RevokeTokens(ctx context.Context, actor enroll.Actor, which string) (ids []string, err error) {
	which = norm.NFC.String(strings.TrimSpace(which))
	err = s.write(ctx, func(t *tx) (err error) {
		ids, err = collect(t.ctx, t.sql, column[string], `UPDATE tokens SET revoked = 1 WHERE id = $1 OR name = $1 OR hash = $2 RETURNING id`, which, tokenHash(which))
		for _, id := range ids {
			t.audit(enroll.Event{Actor: actor.Name, Action: "token.revoked", Subject: id}, nil)
		}
		return err
	})
	if err == nil && len(ids) == 0 {
		err = lang.Errorf("no token has that ID or name; see ficha token list", "nenhum token tem esse ID ou nome; veja ficha token list")
	}
	return ids, err
}
