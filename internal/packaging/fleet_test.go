//go:build fleet

package packaging

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"ficha/internal/testenv"
)

const nobody = 65534

func shell(t *testing.T, dir, script string, args ...string) (string, error) {
	cmd := exec.CommandContext(t.Context(), "bash", append([]string{"-euo", "pipefail", "-c", script, "test"}, args...)...)
	cmd.Dir = dir
	printed, err := cmd.CombinedOutput()
	return string(printed), err
}

func mustShell(t *testing.T, dir, script string, args ...string) string {
	t.Helper()
	printed, err := shell(t, dir, script, args...)
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, printed)
	}
	return printed
}

// openDir is a temporary folder that an ordinary user can enter.
func openDir(t *testing.T) string {
	dir := strings.TrimSpace(mustShell(t, "/", `d=$(mktemp -d); chmod 1777 "$d"; echo "$d"`))
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// enrollsAsAnOrdinaryUser runs an installed ficha from another directory, with no home and no cache.
func enrollsAsAnOrdinaryUser(t *testing.T, ficha string) {
	dir := openDir(t)
	run := func(t *testing.T, args ...string) string {
		cmd := exec.Command(ficha, args...)
		cmd.Dir, cmd.Env = dir, []string{"PATH=/usr/bin:/bin", "HOME=/nonexistent"}
		if os.Geteuid() == 0 {
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		printed, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("ficha %v: %v\n%s", args, err, printed)
		}
		return string(printed)
	}
	run(t, "fixtures", "drawn")
	if printed := run(t, "enroll", "drawn/good", "--out", "packages"); !strings.Contains(printed, ".zip") {
		t.Error(printed)
	}
	t.Run("the complete sample", func(t *testing.T) {
		mustShell(t, dir, `mkdir complete; cp "$1"/* complete; chmod -R a+rX complete`, testenv.Shared(t, "samples", "complete"))
		if printed := run(t, "enroll", "complete"); !strings.Contains(printed, "accepted") {
			t.Error(printed)
		}
	})
}

func TestFleetInstallFromACloneThatIsThenDeleted(t *testing.T) {
	dir := openDir(t)
	mustShell(t, dir, `git -c safe.directory="$1/.git" clone -q "file://$1" clone; make -s -C clone install PREFIX="$PWD/prefix"; rm -rf clone`, testenv.Root(t))
	enrollsAsAnOrdinaryUser(t, filepath.Join(dir, "prefix", "bin", "ficha"))
	if printed := mustShell(t, dir, `systemd-analyze verify prefix/lib/systemd/system/*.service`); strings.Contains(printed, "ficha") {
		t.Error(printed)
	}
}

func TestFleetDebianPackage(t *testing.T) {
	dir := openDir(t)
	mustShell(t, dir, `"$1/internal/packaging/deb.sh" .; dpkg-deb -x ficha_*.deb root`, testenv.Root(t))
	enrollsAsAnOrdinaryUser(t, filepath.Join(dir, "root", "usr", "bin", "ficha"))
	if plan := mustShell(t, dir, `apt-get --simulate install --reinstall ./ficha_*.deb`); !strings.Contains(plan, "Inst ficha") {
		t.Errorf("apt would not install it:\n%s", plan)
	}
}

func TestFleetTheCheckForAVX2CanFail(t *testing.T) {
	if mustShell(t, "/", "uname -m") != "x86_64\n" {
		t.Skip("only x86-64 has AVX-512")
	}
	for march, passes := range map[string]bool{"native": true, "skylake-avx512": false} {
		printed, err := shell(t, t.TempDir(), `echo 'void f(long*a,long*b){for(int i=0;i<999;i++)a[i]*=b[i];}' >f.cc
			"$1/internal/scripts/cxx" -O3 -march="$2" -c f.cc; "$1/internal/packaging/portable.sh" f.o`, testenv.Root(t), march)
		if (err == nil) != passes || !passes && !strings.Contains(printed, "more than AVX2") {
			t.Errorf("-march=%s: %v\n%s", march, err, printed)
		}
	}
}

func TestFleetDockerFilesAreValid(t *testing.T) {
	dir := t.TempDir()
	mustShell(t, dir, `mkdir docker; cp "$1"/docker/* docker; "$FICHA_DOCKERFILE_LINT" lint docker/Dockerfile`, testenv.Root(t))
	const compose = `cd docker; env -u FICHA_MASTER_KEY docker-compose -f compose.yaml config`
	if printed, err := shell(t, dir, compose); err == nil || !strings.Contains(printed, "secrets.sh") {
		t.Errorf("it has default passwords:\n%s", printed)
	}
	config := mustShell(t, dir, `docker/secrets.sh >/dev/null; `+compose)
	help := mustShell(t, dir, `"$1" serve --help`, testenv.Bin(t, "ficha"))
	variables := regexp.MustCompile(`FICHA_\w+`).FindAllString(config, -1)
	for _, name := range variables {
		if !strings.Contains(help, "$"+name+")") {
			t.Errorf("ficha does not read %s", name)
		}
	}
	if len(variables) == 0 {
		t.Errorf("no settings in\n%s", config)
	}
}
