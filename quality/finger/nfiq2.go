package finger

import (
	"context"
	"image"

	"ficha/quality/finger/internal/nist"
)

// runNFIQ2 returns false if NIST's program ran and declined the image, as it does a blank or large one.
func runNFIQ2(ctx context.Context, program string, img *image.Gray) (score float64, scored bool, err error) {
	ctx, cancel := context.WithTimeout(ctx, nfiq2Timeout)
	defer cancel()
	rows, err := nist.Run(ctx, program, img)
	if err != nil {
		return 0, false, err
	}
	score, scored = rows[0].Values[nist.Score]
	return score, scored, nil
}
