package cie

// Profile is the text that a certificate follows.
type Profile string

// The profiles.
const (
	// Portaria2019 is Portaria 68/2019 with attribute set 1, and the default.
	Portaria2019 Profile = "2019"
	// Ministry2019 is Portaria 68/2019 with attribute set 2, which it reserves for the Ministry of Education.
	Ministry2019 Profile = "2019-mec"
	// Portaria2016 is Portaria 01/2016: no social name in the certificate, and a revocation list is mandatory.
	Portaria2016 Profile = "2016"
)
