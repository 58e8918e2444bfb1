// Package stack wires ficha's parts together from their settings.
package stack

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"ficha/capture/an2"
	"ficha/capture/card"
	"ficha/enroll"
	"ficha/enroll/record"
	"ficha/internal/civil"
	"ficha/internal/lang"
	"ficha/internal/loose"
	"ficha/internal/native"
	"ficha/issuance/cie"
	"ficha/quality"
	"ficha/storage"
)

// StoreFlags say where enrollments are kept.
type StoreFlags struct {
	Data          string `help:"Data folder (default ~/.local/share/ficha)." placeholder:"DIR" group:"Storage"`
	DatabaseURL   string `name:"database-url" help:"PostgreSQL, in place of SQLite." placeholder:"URL" group:"Storage"`
	S3URL         string `name:"s3-url" env:"FICHA_S3_URL" help:"MinIO or S3, as https://KEY:SECRET@host/bucket, in place of the folder." placeholder:"URL" group:"Storage"`
	MasterKey     string `help:"Master keys, separated by commas. Prefer the variable or the file." placeholder:"KEY" group:"Storage"`
	MasterKeyFile string `help:"File of master keys (default master.key in the data folder)." placeholder:"FILE" group:"Storage"`
}

// Dir returns the data folder.
func (f StoreFlags) Dir() string {
	if f.Data != "" {
		return f.Data
	}
	return filepath.Join(UserDir("XDG_DATA_HOME", ".local/share"), "ficha")
}

// UserDir returns the folder in an XDG variable, or its default under the home folder.
func UserDir(variable, underHome string) string {
	home, _ := os.UserHomeDir() // Without one, the folder is under the working directory.
	return cmp.Or(os.Getenv(variable), filepath.Join(home, underHome))
}

// Config returns the flags as storage takes them.
func (f StoreFlags) Config() storage.Config {
	return storage.Config{Dir: f.Dir(), DatabaseURL: f.DatabaseURL, S3URL: f.S3URL, MasterKey: f.MasterKey, MasterKeyFile: f.MasterKeyFile}
}

// OpenStore opens the store, making it if it is new.
func (f StoreFlags) OpenStore(ctx context.Context) (*storage.Store, error) {
	return storage.Open(ctx, f.Config())
}

// OpenExisting opens the store for a command that has no use for an empty one, so that a mistyped folder is noticed.
func (f StoreFlags) OpenExisting(ctx context.Context) (*storage.Store, error) {
	if !f.Config().Exists() {
		return nil, lang.Errorf("there is no store in %s; name the data folder with --data, or set FICHA_DATABASE_URL",
			"não há armazenamento em %s; indique a pasta de dados com --data ou defina FICHA_DATABASE_URL", f.Dir())
	}
	return f.OpenStore(ctx)
}

// CheckFlags say how captures and records are judged.
type CheckFlags struct {
	Profile        string `help:"cin (default), cin-strict, or a JSON file of limits." placeholder:"P" group:"Checks"`
	NFIQ2          string `name:"nfiq2" env:"FICHA_NFIQ2" help:"NIST's nfiq2 program, to report the certified score as well." placeholder:"FILE" group:"Checks"`
	Municipalities string `help:"A newer table of IBGE municipalities." placeholder:"FILE" group:"Checks"`
	Alphabet       string `help:"The characters allowed in names." placeholder:"FILE" group:"Checks"`
	MappingFlag
	Layout string `name:"card-layout" help:"Layout of ten-print cards: a name or a file (default: found from the card)." placeholder:"L" group:"Checks"`
}

// Checker makes the checker that the flags describe.
func (f CheckFlags) Checker(tools *native.Tools) (_ *enroll.Checker, err error) {
	c := &enroll.Checker{Decoder: tools.Decoder, Vision: tools.Vision, Student: checkStudent}
	if c.Profile, err = quality.LoadProfile(f.Profile); err != nil {
		return nil, err
	}
	if f.Municipalities != "" || f.Alphabet != "" {
		if c.Rules, err = record.LoadRules(f.Municipalities, f.Alphabet); err != nil {
			return nil, err
		}
	}
	if c.Layout, err = card.LoadLayout(f.Layout); err != nil {
		return nil, err
	}
	if f.NFIQ2 != "" {
		if c.NFIQ2, err = exec.LookPath(f.NFIQ2); err != nil {
			return nil, lang.Errorf("--nfiq2 must name NIST's program (%v)", "--nfiq2 deve indicar o programa do NIST (%v)", err)
		}
	}
	c.Mapping, err = f.Mapping()
	return c, err
}

// MappingFlag says how records are laid out in ANSI/NIST transactions.
type MappingFlag struct {
	Type2 string `name:"type2-mapping" env:"FICHA_TYPE2_MAPPING" help:"Which ANSI/NIST Type-2 field holds which key of the record." placeholder:"FILE" group:"Checks"`
}

// Mapping returns the one in the file, or the default.
func (f MappingFlag) Mapping() (an2.Mapping, error) {
	if f.Type2 == "" {
		return an2.DefaultMapping(), nil
	}
	data, err := loose.ReadFile(f.Type2, loose.MaxBytes)
	if err != nil {
		return an2.Mapping{}, fmt.Errorf("%s: %w", f.Type2, err)
	}
	return an2.ParseMapping(data)
}

func checkStudent(data []byte, today civil.Date) (who enroll.Applicant, result quality.Result) {
	student, result := cie.CheckStudent(data, today)
	if student != nil {
		if age, known := student.Age(today); known {
			who.Age = &age
		}
		who.FaceExceptions = student.FaceExceptions
	}
	return who, result
}
