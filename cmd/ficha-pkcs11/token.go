package main

import (
	"bytes"
	"errors"
	"os"

	"github.com/miekg/pkcs11"

	"ficha/internal/lang"
	"ficha/internal/tokenwire"
)

const maxObjects = 256

var (
	errWrongPIN = lang.Errorf("the token refused the PIN; correct it before trying again, since a few wrong tries lock the token",
		"o token recusou o PIN; corrija-o antes de tentar de novo, pois poucas tentativas erradas bloqueiam o token")
	errLockedPIN = lang.Errorf("the token's PIN is locked or has expired; reset it with the vendor's tool",
		"o PIN do token está bloqueado ou expirou; redefina-o com a ferramenta do fabricante")
)

// token is a session that is logged in, or closed if module is nil.
type token struct {
	login   tokenwire.Login
	module  *pkcs11.Ctx
	session pkcs11.SessionHandle
	key     pkcs11.ObjectHandle
}

func (t *token) open() error {
	for name, value := range t.login.Environment {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	if t.module = pkcs11.New(t.login.Module); t.module == nil {
		return lang.Errorf("cannot load the PKCS#11 module %s; give the path of the vendor's .so file",
			"não foi possível carregar o módulo PKCS#11 %s; informe o caminho do arquivo .so do fabricante", t.login.Module)
	}
	if err := t.module.Initialize(); err != nil {
		return failed(err)
	}
	slot, err := t.findSlot()
	if err != nil {
		return err
	}
	// A service that is restarted again and again with a wrong PIN must not be what locks the token.
	if info, err := t.module.GetTokenInfo(slot); err == nil && info.Flags&pkcs11.CKF_USER_PIN_FINAL_TRY != 0 {
		return lang.Errorf("one more wrong PIN would lock the token, so none was tried; log in once with the vendor's tool",
			"mais um PIN errado bloquearia o token, e nenhum foi tentado; autentique-se uma vez com a ferramenta do fabricante")
	}
	if t.session, err = t.module.OpenSession(slot, pkcs11.CKF_SERIAL_SESSION); err != nil {
		return failed(err)
	}
	if err := t.logIn(pkcs11.CKU_USER); err != nil {
		return err
	}
	return t.findKey()
}

func (t *token) close() {
	if t.module != nil {
		_ = t.module.Finalize() // Nothing more can be done with a module that fails here.
		t.module.Destroy()
		t.module = nil
	}
}

func failed(err error) error {
	if err == nil {
		return nil
	}
	return lang.Errorf("the token failed (%v); check that it is plugged in and that its module is set up",
		"o token falhou (%v); confira se está conectado e se o módulo está configurado", err)
}

func (t *token) logIn(user uint) error {
	err := t.module.Login(t.session, user, t.login.PIN)
	switch code, _ := errors.AsType[pkcs11.Error](err); code {
	case pkcs11.CKR_USER_ALREADY_LOGGED_IN:
		return nil
	case pkcs11.CKR_PIN_INCORRECT, pkcs11.CKR_PIN_INVALID, pkcs11.CKR_PIN_LEN_RANGE:
		return errWrongPIN
	case pkcs11.CKR_PIN_LOCKED, pkcs11.CKR_PIN_EXPIRED:
		return errLockedPIN
	}
	return failed(err)
}

func (t *token) findSlot() (uint, error) {
	slots, err := t.module.GetSlotList(true)
	if err != nil {
		return 0, failed(err)
	}
	var labels []string
	var matches []uint
	for _, slot := range slots {
		if info, err := t.module.GetTokenInfo(slot); err == nil && info.Flags&pkcs11.CKF_TOKEN_INITIALIZED != 0 {
			if labels = append(labels, info.Label); t.login.Token == "" || t.login.Token == info.Label {
				matches = append(matches, slot)
			}
		}
	}
	if len(matches) != 1 {
		return 0, lang.Errorf("%d tokens match, of those present: %q; plug one in, or choose one with --pkcs11-token",
			"%d tokens correspondem, dentre os presentes: %q; conecte um, ou escolha um com --pkcs11-token", len(matches), labels)
	}
	return matches[0], nil
}

func (t *token) findKey() error {
	keys, err := t.find(pkcs11.NewAttribute(pkcs11.CKA_CLASS, pkcs11.CKO_PRIVATE_KEY), pkcs11.NewAttribute(pkcs11.CKA_KEY_TYPE, pkcs11.CKK_RSA))
	if err != nil {
		return err
	}
	var labels []string
	matches := 0
	for _, key := range keys {
		label := string(t.attribute(key, pkcs11.CKA_LABEL))
		if labels = append(labels, label); t.login.Key == "" || t.login.Key == label {
			t.key, matches = key, matches+1
		}
	}
	if matches != 1 {
		return lang.Errorf("%d RSA keys match, of those on the token: %q; choose one with --pkcs11-key",
			"%d chaves RSA correspondem, dentre as do token: %q; escolha uma com --pkcs11-key", matches, labels)
	}
	return nil
}

func (t *token) find(template ...*pkcs11.Attribute) ([]pkcs11.ObjectHandle, error) {
	if err := t.module.FindObjectsInit(t.session, template); err != nil {
		return nil, failed(err)
	}
	found, _, err := t.module.FindObjects(t.session, maxObjects)
	return found, failed(errors.Join(err, t.module.FindObjectsFinal(t.session)))
}

// attribute returns nil for one that the object lacks.
func (t *token) attribute(object pkcs11.ObjectHandle, kind uint) []byte {
	values, err := t.module.GetAttributeValue(t.session, object, []*pkcs11.Attribute{pkcs11.NewAttribute(kind, nil)})
	if err != nil || len(values) == 0 {
		return nil
	}
	return values[0].Value
}

func (t *token) describe([][]byte) (tokenwire.Reply, [][]byte, error) {
	objects, err := t.find(pkcs11.NewAttribute(pkcs11.CKA_CLASS, pkcs11.CKO_CERTIFICATE))
	var certificates [][]byte
	for _, object := range objects[:min(len(objects), maxObjects/2)] {
		certificates = append(certificates, t.attribute(object, pkcs11.CKA_VALUE))
	}
	reply := tokenwire.Reply{Modulus: t.attribute(t.key, pkcs11.CKA_MODULUS), Exponent: t.attribute(t.key, pkcs11.CKA_PUBLIC_EXPONENT)}
	if reply.Exponent == nil { // PKCS#11 2.20 lets a private key omit it; NewSigner still matches the key to its certificate.
		reply.Exponent = []byte{1, 0, 1}
	}
	return reply, certificates, err
}

func (t *token) sign(parts [][]byte) (tokenwire.Reply, [][]byte, error) {
	asksEachTime := bytes.Equal(t.attribute(t.key, pkcs11.CKA_ALWAYS_AUTHENTICATE), []byte{1})
	if err := t.module.SignInit(t.session, []*pkcs11.Mechanism{pkcs11.NewMechanism(pkcs11.CKM_RSA_PKCS, nil)}, t.key); err != nil {
		return tokenwire.Reply{}, nil, failed(err)
	}
	if asksEachTime {
		if err := t.logIn(pkcs11.CKU_CONTEXT_SPECIFIC); err != nil {
			return tokenwire.Reply{}, nil, err
		}
	}
	signature, err := t.module.Sign(t.session, bytes.Join(parts, nil))
	return tokenwire.Reply{Signature: signature}, nil, failed(err)
}
