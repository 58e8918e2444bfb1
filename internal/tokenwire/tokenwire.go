// Package tokenwire is what ficha and ficha-pkcs11 say to each other over their pipe.
package tokenwire

import "ficha/internal/lang"

// The operations. Each takes a Login, so that a child that was replaced can answer any of them.
const (
	// Describe returns the public key, with the token's certificates as parts.
	Describe = "describe"
	// Sign signs its one part, a DigestInfo.
	Sign = "sign"
)

// Login names a key and unlocks it.
type Login struct {
	Module, Token, Key, PIN string
	// Environment is set before the module is loaded.
	Environment map[string]string
}

// Reply answers either operation.
type Reply struct {
	Modulus, Exponent, Signature []byte
	// Refusal says what the operator has to mend.
	Refusal *lang.Text
	// BadPIN means that the PIN must not be tried again.
	BadPIN bool
}
