package quality

// Profile is a named, versioned set of the limits that turn measures into findings.
type Profile struct {
	Name    string `json:"name"`
	Version int    `json:"version"`
	// Strict rejects a capture that would have to be adapted to meet MI-CIN.
	Strict    bool            `json:"strict"`
	Face      FaceLimits      `json:"face"`
	Finger    FingerLimits    `json:"finger"`
	Signature SignatureLimits `json:"signature"`
}

// DefaultProfile returns the profile "cin", which adapts what it can and says so.
func DefaultProfile() Profile {
	return Profile{Name: "cin", Version: 1, Face: defaultFaceLimits(), Finger: defaultFingerLimits(), Signature: defaultSignatureLimits()}
}
