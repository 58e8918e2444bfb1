package enroll

import (
	"slices"
	"time"

	"ficha/capture"
	"ficha/quality"
)

// Enrollment is one application, through all its revisions.
type Enrollment struct {
	ID string
	// Kiosk is the name of the token that submitted it.
	Kiosk string
	// Batch work waits until no applicant at a counter does.
	Batch    bool
	Status   Status
	Revision int
	Dossier
}

// Dossier is the personal part of an enrollment. It is stored encrypted, as this JSON.
type Dossier struct {
	Files map[capture.Slot]StoredFile `json:"files"`
	// Earlier holds the prints that were replaced, oldest first.
	Earlier map[capture.Slot][]StoredFile `json:"earlier,omitempty"`
	// SubmittedAt is when this revision arrived.
	SubmittedAt time.Time `json:"submitted_at"`
	// ChangeKey is the idempotency key of the change that made this revision.
	ChangeKey string `json:"change_key,omitempty"`
	// Discarded is that change's, less any code that says nothing of a camera or a scanner.
	Discarded []string `json:"discarded,omitempty"`
	Outcome   Outcome  `json:"outcome"`
	Review    *Review  `json:"review,omitempty"`
	// Matches are the earlier enrollments behind the identity findings. No kiosk sees them.
	Matches []Match `json:"matches,omitempty"`
	Espelho string  `json:"espelho,omitempty"`
}

// StoredFile is where an uploaded file lies, untouched, within the blob of its upload.
type StoredFile struct {
	Blob   string `json:"blob"`
	Offset int    `json:"offset"`
	Size   int    `json:"size"`
	SHA256 string `json:"sha256"`
	DPI    int    `json:"dpi,omitempty"`
}

// Match is another enrollment that this one conflicts with.
type Match struct {
	ID   string `json:"id"`
	Code string `json:"code" enum:"identity.duplicate,identity.mismatch"`
}

// Report returns the enrollment's report, in both languages.
func (e *Enrollment) Report() Report {
	return Report{
		ID: e.ID, Revision: e.Revision, Status: e.Status, Outcome: e.Outcome,
		Kiosk: e.Kiosk, SubmittedAt: e.SubmittedAt, Review: e.Review, Espelho: e.Espelho,
	}
}

// IsStudent reports whether this enrollment is for a student card instead of a CIN.
func (e *Enrollment) IsStudent() bool {
	_, ok := e.Files[capture.Student]
	return ok
}

// Has reports whether a change is already in effect, so that repeating it must do nothing.
// Sending a rejected enrollment the same file again is a new try, unless it comes under the same key.
func (e *Enrollment) Has(c Change) bool {
	for slot, file := range c.Files {
		if stored, ok := e.Files[slot]; !ok || stored.SHA256 != file.Digest() || stored.DPI != file.DPI {
			return false
		}
	}
	for _, slot := range c.Remove {
		if _, ok := e.Files[slot]; ok {
			return false
		}
	}
	newTry := (e.Status == Rejected || e.Status == Failed) && len(c.Files) > 0 && (c.Key == "" || c.Key != e.ChangeKey)
	return !newTry && e.Status != Erased
}

// CanRevise returns why the enrollment cannot take a change, or nil.
func (e *Enrollment) CanRevise(c Change) error {
	_, record := c.Files[capture.Record]
	_, student := c.Files[capture.Student]
	switch {
	case e.Status == Erased:
		return ErrErased
	case e.Status.Passed():
		return refuse(Conflict, "This enrollment was accepted and can no longer change; start a new one.",
			"Este cadastro foi aceito e não pode mais ser alterado; inicie um novo.")
	case e.Revision >= maxRevisions:
		return refuse(Conflict, "An enrollment takes at most %d revisions; start a new one.",
			"Um cadastro admite no máximo %d revisões; inicie um novo.", maxRevisions)
	case record && e.IsStudent(), student && !e.IsStudent():
		return errRecordAndStudent
	}
	return nil
}

// Revise starts a new revision from a change whose files have been stored.
func (e *Enrollment) Revise(c Change, stored map[capture.Slot]StoredFile, now time.Time) {
	if e.Files == nil {
		e.Files = map[capture.Slot]StoredFile{}
	}
	if e.Earlier == nil {
		e.Earlier = map[capture.Slot][]StoredFile{}
	}
	for _, slot := range c.Remove {
		delete(e.Files, slot)
		delete(e.Earlier, slot)
	}
	for slot, file := range stored {
		if old, ok := e.Files[slot]; ok && holdsPrints(slot) {
			tries := append(e.Earlier[slot], old)
			e.Earlier[slot] = tries[max(0, len(tries)-keptTries):]
		}
		e.Files[slot] = file
	}
	e.Revision++
	e.Status, e.SubmittedAt, e.ChangeKey = Checking, now, c.Key
	e.Discarded = slices.DeleteFunc(slices.Concat(bodilyCodes, sensorCodes), func(code string) bool { return !slices.Contains(c.Discarded, code) })
	e.Outcome, e.Review, e.Matches = Outcome{}, nil, nil
}

// Conclude records the verdict of the checks.
func (e *Enrollment) Conclude(a *Assessment) {
	e.Status, e.Outcome, e.Matches = a.Status(), a.Outcome(), a.matches
}

// Hold notes that an accepted enrollment has to wait for an earlier one of the same CPF.
func (e *Enrollment) Hold() { e.Outcome = e.Outcome.with(handoffHeld()) }

// Fail gives up on the enrollment. slot is the capture that the analysers could not survive, if one is known.
func (e *Enrollment) Fail(slot capture.Slot) {
	e.Status, e.Outcome = Failed, Outcome{}.with(systemFailed(slot))
}

// Requeue sends a failed enrollment through the checks again.
func (e *Enrollment) Requeue() error {
	if e.Status != Failed {
		return refuse(Conflict, "Only a failed enrollment can be requeued; this one is %s.",
			"Só um cadastro com falha pode voltar à fila; este está em %s.", e.Status)
	}
	e.Status, e.Outcome = Checking, Outcome{}
	return nil
}

// reject ends the revision by a person's word, who may name slots to send again.
func (e *Enrollment) reject(why quality.Finding, retake []capture.Slot) {
	e.Status, e.Outcome = Rejected, e.Outcome.with(why)
	e.Outcome.Reviewable = false
	asked := slices.Concat(e.Outcome.Retake, retake)
	e.Outcome.Retake = slices.DeleteFunc(capture.Slots(), func(s capture.Slot) bool { return !slices.Contains(asked, s) })
}

func holdsPrints(slot capture.Slot) bool {
	_, single := slot.Finger()
	return single || slot.Slap() != nil
}
