package load

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/fixtures/synth"
	"ficha/internal/lang"
	"ficha/quality"
)

// Kiosk enrolls its people in turn, over and over, each time under a fresh CPF.
type Kiosk struct {
	// Erase removes each enrollment after its verdict, so that the person's next turn finds no duplicate.
	// Nobody is then sent twice at once. It takes an admin's token.
	Erase bool
	// Timeout is how long one enrollment may take.
	Timeout time.Duration

	client *client.Client
	line   chan Person
	cpfs   atomic.Uint64
}

const defaultTimeout = 2 * time.Minute

// NewKiosk makes a kiosk for at least one person.
func NewKiosk(c *client.Client, people []Person) *Kiosk {
	k := &Kiosk{Timeout: defaultTimeout, client: c, line: make(chan Person, len(people))}
	k.cpfs.Store(uint64(rand.Uint32()))
	for _, p := range people {
		k.line <- p
	}
	return k
}

// Enroll sends the next person, and waits for the verdict.
func (k *Kiosk) Enroll(ctx context.Context) (Verdict, error) {
	person := <-k.line
	if k.Erase {
		defer func() { k.line <- person }()
	} else {
		k.line <- person
	}
	id, verdict, err := k.send(ctx, person)
	if errors.Is(err, context.DeadlineExceeded) {
		err = lang.Errorf("no verdict came within %v; check that workers run, lower the load, or raise --timeout",
			"nenhum veredito chegou em %v; confira se há workers no ar, reduza a carga ou aumente --timeout", k.Timeout)
	}
	if k.Erase && id != "" {
		err = cmp.Or(err, k.client.Do(ctx, http.MethodDelete, "/v1/enrollments/"+id, nil, nil))
	}
	return verdict, err
}

func (k *Kiosk) send(ctx context.Context, person Person) (id string, _ Verdict, _ error) {
	ctx, cancel := context.WithTimeout(ctx, k.Timeout)
	defer cancel()
	stored, err := k.client.Submit(ctx, enroll.Change{Files: person.Under(synth.CPF(k.cpfs.Add(1)))})
	if err != nil {
		return "", Verdict{}, err
	}
	report, err := k.client.Wait(ctx, stored.ID)
	if err != nil {
		return stored.ID, Verdict{}, err
	}
	verdict := Verdict{Status: report.Status, At: time.Now()}
	for _, f := range report.Findings {
		if f.Severity != quality.Warning && !slices.Contains(verdict.Causes, f.Code) {
			verdict.Causes = append(verdict.Causes, f.Code)
		}
	}
	return stored.ID, verdict, nil
}
