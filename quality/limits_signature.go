package quality

// SignatureLimits are a profile's limits for the signature.
type SignatureLimits struct{}

func defaultSignatureLimits() SignatureLimits { return SignatureLimits{} }
