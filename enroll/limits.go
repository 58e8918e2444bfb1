package enroll

const (
	// triesBeforeReview is how many failed prints of one finger it takes for the best to go to a reviewer.
	triesBeforeReview = 3
	// keptTries is how many replaced prints of one slot still compete to be the best.
	keptTries    = 4
	maxRevisions = 100

	// childAge is the age below which ridges may be finer than an adult's.
	childAge = 12

	maxReasonLength  = 1000
	maxEspelhoLength = 12 // MI-CIN row 14.
	maxKeyLength     = 255
	maxDPI           = 10_000
)
