package child

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"

	"ficha/internal/lang"
)

// inherited are the only variables that a child gets from us, so that no secret reaches native code.
var inherited = []string{
	"PATH", "HOME", "TMPDIR", "XDG_CACHE_HOME", "LD_LIBRARY_PATH", "FICHA_MODELS", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE",
}

// Environment returns the variables for a child: the harmless ones of ours, and extra.
func Environment(extra ...string) []string {
	env := append([]string{}, extra...)
	for _, name := range inherited {
		if value, ok := os.LookupEnv(name); ok {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// Linux sends the parent-death signal when the thread that forked ends, so one thread that never ends does all forking.
var forkingThread = sync.OnceValue(func() chan<- func() {
	jobs := make(chan func())
	go func() {
		runtime.LockOSThread()
		for job := range jobs {
			job()
		}
	}()
	return jobs
})

// Start starts a process that cannot outlive this one. It has its own process group,
// so that Ctrl-C reaches only us and we choose the order of shutdown.
func Start(cmd *exec.Cmd) error {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = &syscall.SysProcAttr{}
	}
	cmd.SysProcAttr.Pdeathsig, cmd.SysProcAttr.Setpgid = syscall.SIGKILL, true
	started := make(chan error)
	forkingThread() <- func() { started <- cmd.Start() }
	return <-started
}

// Beside returns the path of another of our executables, which lie in one folder.
func Beside(name string) string {
	self, err := os.Executable()
	if err != nil {
		return name
	}
	return filepath.Join(filepath.Dir(self), name)
}

// ErrUnavailable means that a child could not be started, whatever the request.
var ErrUnavailable = lang.Errorf("cannot start", "não foi possível iniciar")

// Missing is the error for an executable of ours that could not be started.
func Missing(path string, cause error) error {
	return lang.Errorf("%v %s (%v); run make build, or install ficha again",
		"%v %s (%v); execute make build ou reinstale o ficha", ErrUnavailable, filepath.Base(path), cause)
}
