package stack

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"

	"ficha/enroll"
	"ficha/internal/child"
	"ficha/internal/lang"
	"ficha/internal/native"
	"ficha/workers"
)

const lowDiskBytes = 1 << 30

// Diagnosis is the state of one part.
type Diagnosis struct {
	Part   string
	Detail lang.Text
	Err    error
	// Optional says that ficha runs in spite of Err.
	Optional bool
}

// Diagnose tries each part in turn. It makes no embedded store where there is none.
func Diagnose(ctx context.Context, config Config) []Diagnosis {
	tools := native.Open(1)
	defer tools.Close()
	checker, err := config.CheckFlags.Checker(tools)
	settings := Diagnosis{Part: "checks", Err: err}
	if err == nil {
		settings.Detail = lang.T("profile %s, version %d", "perfil %s, versão %d").Fill(checker.Profile.Name, checker.Profile.Version)
	}
	all := []Diagnosis{
		{Part: "ficha-vision", Detail: lang.T("starts and loads its models", "inicia e carrega os modelos"), Err: tools.Vision.Warm(ctx)},
		optionalProgram("ficha-pdf", lang.T("PDFs cannot be read", "não é possível ler PDFs")),
		optionalProgram("ficha-pkcs11", lang.T("student cards cannot be signed with a token", "não é possível assinar carteiras estudantis com token")),
		settings, diagnoseIssuance(config), diagnoseQueue(ctx, config),
	}
	return append(all, diagnoseStore(ctx, config)...)
}

func optionalProgram(name string, without lang.Text) Diagnosis {
	path, err := exec.LookPath(child.Beside(name))
	if err != nil {
		err = lang.Errorf("it is not beside ficha, so %v; run make build, or install ficha again", "não está ao lado do ficha, logo %v; execute make build ou reinstale o ficha", without)
	}
	return Diagnosis{Part: name, Detail: lang.Same(path), Err: err, Optional: true}
}

func diagnoseIssuance(config Config) Diagnosis {
	work, err := config.work(&enroll.Checker{})
	if err == nil && config.SigningKey != "" {
		_, err = config.Signer(nil)
	}
	if err == nil && work.Packer.Issuer.Test() {
		return Diagnosis{Part: "issuance", Optional: true, Err: lang.Errorf("cards name a test issuer; give the real one with --issuer", "as carteiras indicam um emissor de teste; informe o verdadeiro com --issuer")}
	}
	return Diagnosis{Part: "issuance", Detail: lang.Same(config.Issuer), Err: err}
}

func diagnoseQueue(ctx context.Context, config Config) Diagnosis {
	d := Diagnosis{Part: "queue", Detail: lang.T("Redis answers", "o Redis responde")}
	dir, err := os.MkdirTemp("", "ficha-")
	if d.Err = err; err != nil {
		return d
	}
	defer os.RemoveAll(dir)
	queue, err := workers.OpenQueue(ctx, config.RedisURL, dir, nil, slog.New(slog.DiscardHandler))
	if d.Err = err; err == nil {
		d.Err = queue.Ping(ctx)
		queue.Close()
	}
	return d
}

func diagnoseStore(ctx context.Context, config Config) []Diagnosis {
	if !config.Config().Exists() && config.S3URL == "" {
		detail := lang.T("none yet; it will be made in %s", "ainda não existe; será criado em %s").Fill(config.Dir())
		return []Diagnosis{{Part: "storage", Detail: detail, Err: writable(config.Dir())}}
	}
	store, err := config.OpenStore(ctx)
	if err != nil {
		return []Diagnosis{{Part: "storage", Err: err}}
	}
	defer store.Close()
	all := []Diagnosis{{Part: "storage", Detail: lang.T("the database and the blob store answer, and the master key fits", "o banco e os blobs respondem, e a chave mestra confere"), Err: store.Ping(ctx)}}
	if free, err := store.FreeBytes(); free != math.MaxInt64 {
		if err == nil && free < lowDiskBytes {
			err = lang.Errorf("only %d MiB are free; make room, or set --retention", "restam só %d MiB; libere espaço ou defina --retention", free>>20)
		}
		all = append(all, Diagnosis{Part: "disk", Detail: lang.T("%d GiB free", "%d GiB livres").Fill(free >> 30), Err: err, Optional: true})
	}
	backlog, err := store.Backlog(ctx)
	if err == nil && backlog.Failed > 0 {
		err = lang.Errorf("%d enrollments failed; see ficha admin failed", "%d cadastros falharam; veja ficha admin failed", backlog.Failed)
	}
	detail := lang.T("%d being checked, %d in review, %d waiting for issuance", "%d em verificação, %d em revisão, %d aguardando a emissão")
	return append(all, Diagnosis{Part: "work", Detail: detail.Fill(backlog.Checking+backlog.Batch, backlog.Review, backlog.OpenHandoffs), Err: err, Optional: true})
}

// writable checks that a folder, or the nearest of its parents that exists, can be written to.
func writable(dir string) error {
	const canWrite = 2
	err := syscall.Access(dir, canWrite)
	if errors.Is(err, syscall.ENOENT) && filepath.Dir(dir) != dir {
		return writable(filepath.Dir(dir))
	}
	if err != nil {
		return lang.Errorf("%v; choose another folder with --data", "%v; escolha outra pasta com --data", fmt.Errorf("%s: %w", dir, err))
	}
	return nil
}
