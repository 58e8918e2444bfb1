package cie

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/x509"
	"encoding/hex"
	"log/slog"
	"maps"
	"math/big"
	"slices"
	"time"

	"ficha/issuance/cie/internal/acert"
)

// The portarias allow six months between lists.
const (
	reissueAfter = 24 * time.Hour
	listLifetime = 30 * 24 * time.Hour
	listPatrol   = 10 * time.Minute
	// keptPastExpiry is how long an expired card stays on the list, and its signer in the published chain.
	keptPastExpiry = 365 * 24 * time.Hour
)

// List returns the LCAR, signing a new one first if a card has been revoked since the last, or if that is a day old.
// With an error it also returns the last list, if there is one.
func (o *Office) List(ctx context.Context) (List, error) { return o.list(ctx, false) }

// ReissueList signs a new LCAR now.
func (o *Office) ReissueList(ctx context.Context) (List, error) { return o.list(ctx, true) }

func (o *Office) list(ctx context.Context, force bool) (List, error) {
	signer, err := o.currentSigner(ctx)
	if err != nil {
		return List{}, err
	}
	o.listMu.Lock()
	defer o.listMu.Unlock()
	id := hex.EncodeToString(signer.keyID())
	// Of two nodes that sign the same number, one stores its list and the other's is never seen.
	for {
		last, progress, err := o.registry.CardList(ctx, id)
		if err != nil || !force && last.Revocations == progress.Revocations && o.Now().Sub(last.IssuedAt) < reissueAfter {
			return last, err
		}
		next := List{Progress: Progress{progress.Number + 1, progress.Revocations}, IssuedAt: o.Now().UTC().Truncate(time.Second)}
		if next.DER, err = o.signList(ctx, next, signer); err != nil {
			return last, err
		}
		saved, err := o.registry.SaveCardList(ctx, id, next)
		if err != nil {
			return last, err
		}
		if saved {
			return next, nil
		}
	}
}

func (o *Office) signList(ctx context.Context, list List, signer *Signer) ([]byte, error) {
	revoked, err := o.registry.RevokedCards(ctx, list.IssuedAt.Add(-keptPastExpiry))
	if err != nil {
		return nil, err
	}
	template := &x509.RevocationList{
		SignatureAlgorithm: x509.SHA256WithRSA, Number: big.NewInt(list.Number),
		ThisUpdate: list.IssuedAt, NextUpdate: list.IssuedAt.Add(listLifetime),
	}
	for _, serial := range slices.Sorted(maps.Keys(revoked)) {
		template.RevokedCertificateEntries = append(template.RevokedCertificateEntries, x509.RevocationListEntry{
			SerialNumber: big.NewInt(serial), RevocationTime: revoked[serial].At, ReasonCode: reasonCodes[revoked[serial].Reason],
		})
	}
	// The portarias have an end entity's certificate sign the list, and fix the key's identifier; crypto/x509 expects a CA's.
	issuer := *signer.certificate()
	issuer.KeyUsage, issuer.SubjectKeyId = x509.KeyUsageCRLSign, signer.keyID()
	return x509.CreateRevocationList(rand.Reader, template, &issuer, signer.key)
}

// KeepListFresh reissues the LCAR on schedule, once there are cards, until ctx ends.
func (o *Office) KeepListFresh(ctx context.Context, log *slog.Logger) {
	patrol := time.NewTicker(listPatrol)
	defer patrol.Stop()
	for {
		chains, err := o.registry.CardChains(ctx, o.Now().Add(-keptPastExpiry))
		if len(chains) > 0 {
			_, err = o.List(ctx)
		}
		if err != nil && ctx.Err() == nil {
			log.Error("the student cards' revocation list was not reissued", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-patrol.C:
		}
	}
}

// Chain returns, as a .p7b file, the certificates of the signer and of earlier ones whose cards may still be about.
func (o *Office) Chain(ctx context.Context) ([]byte, error) {
	signer, err := o.currentSigner(ctx)
	if err != nil {
		return nil, err
	}
	earlier, err := o.registry.CardChains(ctx, o.Now().Add(-keptPastExpiry))
	if err != nil {
		return nil, err
	}
	certificates, err := certificatesIn(bytes.Join(append(earlier, toPEM(signer.chain...)), nil))
	if !isTestAuthority(signer.certificate().Subject) { // Whoever trusts this file must not come to trust earlier trials.
		certificates = slices.DeleteFunc(certificates, func(c *x509.Certificate) bool { return isTestAuthority(c.Subject) })
	}
	return acert.Bundle(certificates), err
}
