package finger

import (
	"image"
	"time"
)

// What MI-CIN asks of a delivered print.
const (
	deliveredDPI                    = 500
	deliveredWidth, deliveredHeight = 600, 640
	// maxDeliveredBytes make 500,000 characters of base64.
	maxDeliveredBytes = 375_000
)

var (
	deliveredSize = image.Pt(deliveredWidth, deliveredHeight)
	// largestMeasured holds any rolled print, and bounds the memory that measuring takes.
	largestMeasured = image.Pt(1024, 1024)
)

const (
	// bitRate is the gentler of the two at which WSQ is certified, about 5 to 1. The other, 0.75, moves NFIQ 2 by several points.
	bitRate = 2.25

	// dpiTolerance is the share by which a scanner may miss 500 dpi.
	dpiTolerance = 0.02
	// Outside these a resolution is a screen's, an aspect ratio or a slip, and says nothing about the scanner.
	highestScreenDPI, highestScannerDPI = 96, 10_000
	// placeholderPPI is what some WSQ encoders write for any resolution.
	placeholderPPI = 255
	// fineDPI is the only resolution above 500 that is common in fingerprint scanners.
	fineDPI = 1000
	// adultSpacing is the usual distance between an adult's ridges, in pixels at 500 dpi.
	adultSpacing = 9.0
	// Within this ratio of the least spacing, either way, the ridges alone cannot tell a fine finger from a coarse scan.
	spacingDoubt = 1.15
	// Within this one, a finger that is also too small was scanned coarsely.
	smallFingerDoubt = 1.1

	// doubtfulPurity is the share of ridges in an image's texture below which only the very worst prints fall.
	doubtfulPurity = 0.15
	// poorNarrowing is the share by which the limits for dry and wet tighten for a poor print, to name the likelier cause.
	poorNarrowing = 0.35

	squareMillimetresPerPixel = (25.4 / deliveredDPI) * (25.4 / deliveredDPI)

	nfiq2Timeout = 30 * time.Second
)
