//go:build fleet

package fleettest

import (
	"archive/zip"
	"bytes"
	"database/sql"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"

	"ficha/capture"
)

// checkSecrecy searches every place for what identifies the applicants. As a control it first leaves the name, the CPF and
// the photo of someone who never applied in each place, and the search must find those and no more.
func (o *ordeal) checkSecrecy(packages []*zip.Reader) {
	n := newNeedles()
	for _, a := range o.cases {
		n.addPerson(a.got.ID, a.person)
	}
	for _, archive := range packages {
		for _, file := range archive.File {
			if slices.Contains([]string{".jpg", ".wsq", ".png"}, path.Ext(file.Name)) {
				data, err := fs.ReadFile(archive, file.Name)
				o.check(err)
				n.addImage("delivered "+file.Name, data)
			}
		}
	}
	control := draw(len(o.cases))
	n.addPerson("control", control)
	o.plant(control)

	want := []string{"control cpf", "control face", "control name"}
	for place, search := range map[string]func(look func([]byte)){
		"the logs":             inFiles(filepath.Join(o.home, "logs")),
		"Redis":                func(look func([]byte)) { look(o.redisTraffic.commands()) },
		"the database's rows":  o.inRows,
		"the database's files": o.inDatabaseFiles,
		"the blobs":            inFiles(o.blobFolder()),
	} {
		found, searched := map[string]bool{}, 0
		search(func(data []byte) {
			searched += len(data)
			n.search(data, found)
		})
		if got := slices.Sorted(maps.Keys(found)); !slices.Equal(got, want) {
			o.Errorf("in %s: found %.2000q, want only %q", place, strings.Join(got, ", "), want)
		}
		o.Logf("searched %d KiB of %s", searched>>10, place)
	}
	if !o.redisTraffic.saw(o.cases[len(o.cases)-1].got.ID) {
		o.Error("the monitor of Redis missed the last enrollment")
	}
}

func (o *ordeal) plant(p person) {
	photo := p.files[capture.Face].Data
	plain := slices.Concat([]byte(p.name+" "+p.cpf+" "), middle(photo, 2*pieceLength))
	o.write("logs/control.log", fmt.Appendf(nil, "%s %s %s\n", strings.ToLower(p.name), punctuated(p.cpf), base64.StdEncoding.EncodeToString(photo)))

	const marker = "end of the control"
	o.await("the monitor of Redis", func() bool {
		return o.redisClient().MSet(o.Context(), "control", plain, "marker", marker).Err() == nil && o.redisTraffic.saw(marker)
	})

	db := o.db
	if o.postgres == nil {
		db, _ = sql.Open("sqlite", "file:"+filepath.Join(o.data, "ficha.db")+"?_pragma=busy_timeout(15000)")
		defer db.Close()
	}
	_, err := db.ExecContext(o.Context(), `INSERT INTO dossiers (id, sealed) VALUES ('control', $1)`, plain)
	o.check(err)

	if o.minio == nil {
		o.check(os.WriteFile(filepath.Join(o.blobFolder(), "control"), plain, 0o600))
		return
	}
	address, _ := url.Parse(o.minio.URL)
	secret, _ := address.User.Password()
	s3, err := minio.New(address.Host, &minio.Options{Creds: credentials.NewStaticV4(address.User.Username(), secret, "")})
	o.check(err)
	_, err = s3.PutObject(o.Context(), path.Base(address.Path), "control", bytes.NewReader(plain), int64(len(plain)), minio.PutObjectOptions{})
	o.check(err)
}

func inFiles(dir string) func(look func([]byte)) {
	return func(look func([]byte)) {
		eachFile(dir, func(path string, _ int64) {
			data, _ := os.ReadFile(path)
			look(data)
		})
	}
}

// inDatabaseFiles covers dead rows, the write-ahead log and the server's own log.
func (c *cluster) inDatabaseFiles(look func([]byte)) {
	if c.postgres == nil {
		for _, suffix := range []string{"", "-wal", "-shm"} {
			inFiles(filepath.Join(c.data, "ficha.db"+suffix))(look)
		}
		return
	}
	_, err := c.db.ExecContext(c.Context(), `CHECKPOINT`)
	c.check(err)
	inFiles(c.postgres.Dir)(look)
}

// inRows covers what the database compresses or splits across pages.
func (c *cluster) inRows(look func([]byte)) {
	tables := `SELECT name FROM sqlite_master WHERE type = 'table'`
	if c.postgres != nil {
		tables = `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`
	}
	for _, table := range c.column(tables) {
		c.inTable(table, look)
	}
}

func (c *cluster) inTable(table string, look func([]byte)) {
	rows, err := c.db.QueryContext(c.Context(), `SELECT * FROM `+table)
	c.check(err)
	defer rows.Close()
	columns, err := rows.Columns()
	c.check(err)
	values, into := make([][]byte, len(columns)), make([]any, len(columns))
	for i := range into {
		into[i] = &values[i]
	}
	for rows.Next() {
		c.check(rows.Scan(into...))
		look(bytes.Join(values, []byte{0}))
	}
	c.check(rows.Err())
}

// needles finds thousands of byte strings in one pass, by their first eight bytes.
type needles struct {
	likely  []bool
	byStart map[uint64][]needle
}

type needle struct {
	label string
	text  []byte
}

const (
	filterBits  = 22
	pieceLength = 48
)

func newNeedles() *needles { return &needles{make([]bool, 1<<filterBits), map[uint64][]needle{}} }

func filterPlace(start uint64) uint64 { return start * 0x9e3779b97f4a7c15 >> (64 - filterBits) }

func (n *needles) addPerson(who string, p person) {
	for _, name := range []string{p.name, strings.TrimPrefix(p.name, givenName+" ")} {
		n.add(who+" name", []byte(name))
		n.add(who+" name", []byte(strings.ToLower(name)))
	}
	n.add(who+" cpf", []byte(p.cpf))
	n.add(who+" cpf", []byte(punctuated(p.cpf)))
	for slot, file := range p.files {
		if slot != capture.Record {
			n.addImage(who+" "+string(slot), file.Data)
		}
	}
}

func punctuated(cpf string) string { return cpf[:3] + "." + cpf[3:6] + "." + cpf[6:9] + "-" + cpf[9:] }

func middle(data []byte, length int) []byte { return data[(len(data)-length)/2:][:length] }

// addImage looks for a piece from the middle, unless it is plain background, which any file might have.
func (n *needles) addImage(label string, data []byte) {
	piece := middle(data, pieceLength)
	if different := len(slices.Compact(slices.Sorted(slices.Values(piece)))); different > pieceLength/4 {
		n.add(label, piece)
	}
}

// add looks for a text as it is, in hexadecimal, and in base64 at each of its three alignments.
func (n *needles) add(label string, text []byte) {
	forms := [][]byte{text, hex.AppendEncode(nil, text)}
	for skip := range 3 {
		whole := text[skip:]
		forms = append(forms, base64.StdEncoding.AppendEncode(nil, whole[:len(whole)/3*3]))
	}
	for _, form := range forms {
		start := binary.LittleEndian.Uint64(form)
		n.likely[filterPlace(start)], n.byStart[start] = true, append(n.byStart[start], needle{label, form})
	}
}

func (n *needles) search(data []byte, found map[string]bool) {
	for i := 0; i+8 <= len(data); i++ {
		if start := binary.LittleEndian.Uint64(data[i:]); n.likely[filterPlace(start)] {
			for _, needle := range n.byStart[start] {
				if bytes.HasPrefix(data[i:], needle.text) {
					found[needle.label] = true
				}
			}
		}
	}
}
