//go:build fleet

package fleettest

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"

	"ficha/enroll"
	"ficha/enroll/client"
	"ficha/issuance"
)

// checkBooks checks that the cluster holds each acknowledged upload once, with one verdict and, if accepted, one valid package,
// and nothing else. It returns the packages.
func (o *ordeal) checkBooks() (packages []*zip.Reader) {
	admin := o.as("admin")
	var pem []byte
	o.check(admin.Do(o.Context(), http.MethodGet, "/signing-key.pem", nil, &pem))
	key, err := issuance.ParsePublicKey(pem)
	o.check(err)
	reports, handoffs, blobs := everyPage[enroll.Report](o.cluster, admin, "/v1/enrollments"), everyPage[enroll.Handoff](o.cluster, admin, "/v1/handoffs"), o.heldBlobs()
	concluded := o.column(`SELECT subject FROM audit WHERE action LIKE 'verdict.%'`)

	statuses := map[enroll.Status]int{}
	for _, a := range o.cases {
		id := a.got.ID
		statuses[a.got.Status]++
		stored := slices.IndexFunc(reports, func(r enroll.Report) bool { return r.ID == id })
		if stored < 0 || verdictOf(reports[stored]) != verdictOf(a.got) || !slices.Contains(concluded, id) {
			o.Errorf("%s: its verdict has since changed, or is not in the audit log", id)
		}
		if blobs[id] != 2 {
			o.Errorf("%s holds %d blobs, want its upload and its package or analyses", id, blobs[id])
		}
		if a.got.Status != enroll.Accepted {
			continue
		}
		offered := slices.IndexFunc(handoffs, func(h enroll.Handoff) bool { return h.ID == id })
		pkg, err := admin.Package(o.Context(), id)
		if v := issuance.Verify(pkg, key); err != nil || offered < 0 || !v.Valid || v.ID != id || handoffs[offered].SHA256 != (enroll.File{Data: pkg}).Digest() {
			o.Fatalf("%s: its package is not the valid one on offer: %+v (%v)", id, v, err)
		}
		archive, err := zip.NewReader(bytes.NewReader(pkg), int64(len(pkg)))
		o.check(err)
		if record, _ := fs.ReadFile(archive, "record.json"); !bytes.Contains(record, []byte(a.cpf)) {
			o.Errorf("%s: its package is someone else's", id)
		}
		packages = append(packages, archive)
	}
	if n := len(o.cases); len(reports) != n || len(concluded) != n || len(blobs) != n || len(handoffs) != len(packages) {
		o.Errorf("%d uploads and %d acceptances left %d enrollments, %d verdicts, %d holders of blobs and %d handoffs",
			n, len(packages), len(reports), len(concluded), len(blobs), len(handoffs))
	}
	if statuses[enroll.Accepted] <= len(o.cases)/2 || statuses[enroll.Rejected] == 0 || statuses[enroll.InReview] == 0 || statuses[enroll.Failed] > 0 {
		o.Errorf("most people should be accepted, some rejected and some in review: %v", statuses)
	}
	if left := o.column(`SELECT id FROM jobs`); len(left) > 0 {
		o.Errorf("jobs are left: %v", left)
	}
	o.run(0, "admin", "scrub")
	o.Logf("%d enrollments: %v. %s", len(o.cases), statuses, o.run(0, "audit", "verify"))
	return packages
}

func everyPage[T any](c *cluster, server *client.Client, path string) (all []T) {
	for cursor := "0"; cursor != ""; {
		var page struct {
			Items []T
			Next  string `json:"next_cursor"`
		}
		c.check(server.Do(c.Context(), http.MethodGet, path+"?cursor="+cursor, nil, &page))
		all, cursor = append(all, page.Items...), page.Next
	}
	return all
}

var blobName = regexp.MustCompile(`([a-z2-7]{26})-[a-z2-7]{26}`)

// heldBlobs counts each enrollment's blobs, less those that are listed for collection.
func (c *cluster) heldBlobs() map[string]int {
	held, seen := map[string]int{}, c.column(`SELECT name FROM loose_blobs`)
	eachFile(c.blobFolder(), func(path string, _ int64) {
		inside, _ := filepath.Rel(c.blobFolder(), path)
		if name := blobName.FindStringSubmatch(inside); name != nil && !slices.Contains(seen, name[0]) {
			seen = append(seen, name[0])
			held[name[1]]++
		}
	})
	return held
}
