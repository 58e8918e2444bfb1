package quality

// FaceLimits are a profile's limits for the face.
type FaceLimits struct{}

func defaultFaceLimits() FaceLimits { return FaceLimits{} }
