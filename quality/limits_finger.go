package quality

// FingerLimits are a profile's limits for the finger.
type FingerLimits struct{}

func defaultFingerLimits() FingerLimits { return FingerLimits{} }
