package api

import (
	"strings"
	"time"

	"ficha/capture"
	"ficha/enroll"
	"ficha/internal/span"
)

// parameters describes every parameter that a route may name.
var parameters = map[string]string{
	"id":              "The enrollment's or the card's ID.",
	"slot":            "face, finger-0 to finger-10, signature, slap-right, slap-left, slap-thumbs, card or transaction.",
	"kind":            "face, finger, signature or record.",
	"lang":            "pt-BR or en. It outranks Accept-Language.",
	"wait":            "How long to wait for the verdict, such as 10s; a minute at most.",
	"dpi":             "The resolution of the prints, if the kiosk knows it.",
	"discarded":       "Codes for which the kiosk threw away tries before these files, separated by commas. They count only in the fleet's figures.",
	"priority":        "kiosk (the default) or batch, which waits until no kiosk does.",
	"remove":          "Slots to remove, separated by commas.",
	"status":          "Only enrollments with this status.",
	"cursor":          "next_cursor of the page before.",
	"limit":           "The size of a page: 50 by default, 200 at most.",
	"age":             "The applicant's age in years, for the relaxations that children get.",
	"exceptions":      "Recorded exceptions for the face: religious, medical.",
	"annotate":        "true adds a picture of what was measured.",
	"view":            "original (the default), delivered or annotated.",
	"name":            "cie.der, signer.pem, qr-app.png, qr-card.png or card.pdf.",
	"key":             "The access key in a student card's QR code.",
	"format":          "der or html. The default follows Accept.",
	"period":          "How far back to count, such as 24h (the default) or 7d.",
	"Idempotency-Key": "Any text of up to 255 bytes. A repeat with the same key and files does nothing new.",
}

func (c *call) duration(name string, otherwise time.Duration) (time.Duration, error) {
	text := c.r.URL.Query().Get(name)
	if text == "" {
		return otherwise, nil
	}
	d, err := span.Parse(text)
	if err != nil {
		return 0, invalid("%s: %v.", "%s: %v.", name, span.Help)
	}
	return d, nil
}

func (c *call) list(name string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(c.r.URL.Query()[name], " "), ",", " "))
}

func (c *call) slot() (capture.Slot, error) {
	slot, known := capture.ParseSlot(c.r.PathValue("slot"))
	if !known {
		return "", enroll.UnknownSlot(c.r.PathValue("slot"))
	}
	return slot, nil
}

func (c *call) query() (enroll.Query, error) {
	limit, err := wholeNumber("limit", c.r.URL.Query().Get("limit"))
	return enroll.Query{Cursor: c.r.URL.Query().Get("cursor"), Limit: limit}, err
}
