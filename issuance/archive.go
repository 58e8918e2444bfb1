package issuance

import (
	"archive/zip"
	"bytes"
	"errors"
	"hash/crc32"
	"io"
	"maps"
	"slices"
	"time"

	"ficha/enroll"
	"ficha/internal/lang"
)

const (
	formatName    = "ficha-package"
	formatVersion = 1

	maxFiles = 64
	// MaxPackageBytes is the most that Verify reads, packed or unpacked. A real package is a tenth of it or less.
	MaxPackageBytes = 64 << 20

	zipVersion = 20
)

type manifest struct {
	Format    string    `json:"format"`
	Version   int       `json:"version"`
	ID        string    `json:"id"`
	Revision  int       `json:"revision"`
	CreatedAt time.Time `json:"created_at"`
	Profile   string    `json:"profile"`
	Engine    string    `json:"engine"`
	// Files takes each path to its SHA-256.
	Files map[string]string `json:"files"`
}

func newManifest(r enroll.Report, f files) manifest {
	m := manifest{formatName, formatVersion, r.ID, r.Revision, r.SubmittedAt, r.Profile, r.Engine, map[string]string{}}
	for name, data := range f {
		m.Files[name] = enroll.File{Data: data}.Digest()
	}
	return m
}

// zip stores the files in one fixed way, so that Verify can make the archive again and compare every byte.
// The images are compressed already. Sizes go before each file, as streaming readers such as Java's need.
func (f files) zip(modified time.Time) ([]byte, error) {
	size := 0
	for _, data := range f {
		size += len(data)
	}
	out := bytes.NewBuffer(make([]byte, 0, size+size/64))
	archive := zip.NewWriter(out)
	day, clock := dosTime(modified.UTC())
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, err := archive.CreateRaw(&zip.FileHeader{
			Name: name, Method: zip.Store, CreatorVersion: zipVersion, ReaderVersion: zipVersion,
			ModifiedDate: day, ModifiedTime: clock, //nolint:staticcheck // CreateRaw reads only these.
			CRC32: crc32.ChecksumIEEE(f[name]), CompressedSize64: uint64(len(f[name])), UncompressedSize64: uint64(len(f[name])),
		})
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(f[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.SetComment(formatName), archive.Close())
	return out.Bytes(), err
}

func dosTime(t time.Time) (day, clock uint16) {
	return uint16((t.Year()-1980)<<9 | int(t.Month())<<5 | t.Day()), uint16(t.Hour()<<11 | t.Minute()<<5 | t.Second()/2)
}

func unzip(pkg []byte) (files, *Problem) {
	archive, err := zip.NewReader(bytes.NewReader(pkg), int64(len(pkg)))
	if err != nil {
		return nil, &Problem{Message: lang.T("This is not a whole zip file; fetch the package again.", "Este não é um arquivo zip íntegro; baixe o pacote de novo.")}
	}
	f, room := files{}, uint64(MaxPackageBytes)
	for _, entry := range archive.File {
		if entry.FileInfo().IsDir() && entry.UncompressedSize64 == 0 {
			continue
		}
		if _, twice := f[entry.Name]; twice {
			return nil, &Problem{entry.Name, lang.T("It is in the package twice.", "Aparece duas vezes no pacote.")}
		}
		if len(f) == maxFiles || entry.UncompressedSize64 > room {
			return nil, &Problem{Message: lang.T("It holds more than any package does.", "Contém mais do que qualquer pacote.")}
		}
		room -= entry.UncompressedSize64
		if f[entry.Name], err = readEntry(entry); err != nil {
			return nil, &Problem{entry.Name, lang.T("It is damaged; fetch the package again.", "Está danificado; baixe o pacote de novo.")}
		}
	}
	return f, nil
}

func readEntry(entry *zip.File) ([]byte, error) {
	r, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r) // The reader stops at the declared size.
}
