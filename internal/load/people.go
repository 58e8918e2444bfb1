package load

import (
	"context"
	"encoding/json"
	"maps"
	"math/rand/v2"
	"runtime"
	"sync"

	"ficha/capture"
	"ficha/enroll"
	"ficha/fixtures/synth"
	"ficha/internal/lang"
	"ficha/internal/loose"
)

// maxPeople bounds the memory that drawn people take, at about 2 MB each.
const maxPeople = 1000

// Person is an applicant who can be sent under any CPF.
type Person struct {
	files  map[capture.Slot]enroll.File
	record map[string]json.RawMessage
}

// NewPerson takes an enrollment's files, which must include a record.
func NewPerson(files map[capture.Slot]enroll.File) (Person, error) {
	p := Person{files: files}
	file, sent := files[capture.Record]
	if !sent {
		return p, lang.Errorf("there is no record.json to give a fresh CPF; name a folder that has one",
			"não há record.json para receber um novo CPF; indique uma pasta que o tenha")
	}
	data, err := loose.JSON(file.Data)
	if err != nil {
		return p, lang.Errorf("record.json: %v", "record.json: %v", lang.Of(err))
	}
	if json.Unmarshal(data, &p.record) != nil || p.record == nil {
		return p, lang.Errorf("record.json must hold one JSON object", "record.json deve conter um objeto JSON")
	}
	maps.DeleteFunc(p.record, func(key string, _ json.RawMessage) bool { return loose.Word(key) == "cpf" })
	return p, enroll.Change{Files: files}.Admit()
}

// Under returns the person's files, with a CPF in place of the record's own.
func (p Person) Under(cpf string) map[capture.Slot]enroll.File {
	files, record := maps.Clone(p.files), maps.Clone(p.record)
	record["cpf"], _ = json.Marshal(cpf) // Neither a string nor what was read from JSON can fail.
	data, _ := json.Marshal(record)
	files[capture.Record] = enroll.File{Data: data}
	return files
}

// Draw makes n people who do not exist, and others at each call, so that one run's are no duplicates of another's.
func Draw(ctx context.Context, n int) ([]Person, error) {
	if n < 1 || n > maxPeople {
		return nil, lang.Errorf("--people is from 1 to %d", "--people vai de 1 a %d", maxPeople)
	}
	people, first, cores := make([]Person, n), rand.Uint64(), runtime.GOMAXPROCS(0)
	var drawing sync.WaitGroup
	for core := range cores {
		drawing.Go(func() {
			for i := core; i < n && ctx.Err() == nil; i += cores {
				files := map[capture.Slot]enroll.File{}
				for slot, data := range synth.Applicant(first + uint64(i)) {
					files[slot] = enroll.File{Data: data}
				}
				people[i], _ = NewPerson(files) // A drawn applicant has a record, and small files.
			}
		})
	}
	drawing.Wait()
	return people, ctx.Err()
}
