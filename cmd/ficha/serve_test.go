package main

import (
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"ficha/internal/testenv"
)

func TestServeShowsItsTokenOnceSurvivesItsChildrenAndTakesThemWithIt(t *testing.T) {
	s := newShell(t)
	s.says(0, "fixtures f")
	server := s.serve("--workers", "1")
	kiosk := strings.TrimSpace(s.says(0, "token create --role kiosk --name counter-1"))
	children := server.children()
	if server.Token == "" || strings.ContainsAny(kiosk, " \n") || len(children["ficha-vision"]) != 1 || len(children["redis-server"]) != 1 {
		t.Fatalf("tokens %q and %q, children %v", server.Token, kiosk, children)
	}
	for _, pids := range children {
		_ = syscall.Kill(pids[0], syscall.SIGKILL)
	}
	s.env = []string{"FICHA_SERVER=" + server.URL}
	s.says(0, "enroll f/good --out p --token "+server.Token, "accepted", ".zip")
	s.says(1, "enroll f/faulty --token "+kiosk, "rejected")
	s.says(0, "token revoke counter-1")
	s.says(0, "token list", "revoked")
	s.says(2, "enroll f/good --token "+kiosk, "revoked")

	children = server.children()
	_, _ = server.Process.Kill(), server.Wait()
	for _, pids := range children {
		awaitEnd(t, pids[0])
	}
	s.says(2, "enroll f/faulty --patience 0 --token "+server.Token, "kept, encrypted")

	again := s.serve("--workers", "1", "--listen", strings.TrimPrefix(server.URL, "http://"))
	if again.Token != "" {
		t.Error("a second admin token was printed")
	}
	s.says(1, "enroll --token "+server.Token, "f/good: accepted", "f/faulty: rejected")
	if _ = again.Process.Signal(syscall.SIGTERM); again.Wait() != nil {
		t.Errorf("SIGTERM ended it with %v", again.ProcessState)
	}
}

func TestPlainHTTPIsRefusedOffLoopback(t *testing.T) {
	for _, address := range []string{"0.0.0.0:0", ":0", "[::]:0"} {
		newShell(t).says(2, "serve --listen "+address, "--behind-proxy")
	}
}

func TestTLSWithClientCertificates(t *testing.T) {
	s := newShell(t)
	for _, name := range []string{"server", "kiosk"} {
		cmd := exec.Command(testenv.Tool(t, "openssl"), strings.Fields(
			"req -x509 -newkey ed25519 -nodes -subj /CN="+name+" -addext subjectAltName=IP:127.0.0.1 -keyout "+name+".key -out "+name+".pem")...)
		if cmd.Dir = s.home; cmd.Run() != nil {
			t.Fatal("openssl failed")
		}
	}
	server := s.serve("--workers", "0", "--tls-cert", "server.pem", "--tls-key", "server.key", "--tls-client-ca", "kiosk.pem")
	s.env = []string{"FICHA_SERVER=" + server.URL, "FICHA_TOKEN=" + server.Token, "FICHA_PATIENCE=0"}
	const call = "enroll --retake unknown --remove face "
	s.says(2, call+"--server-ca server.pem --client-cert kiosk.pem --client-key kiosk.key", "nothing with this ID")
	s.says(2, call+"--server-ca server.pem", "unavailable")
	s.says(2, call+"--client-cert kiosk.pem --client-key kiosk.key", "unknown authority")
}
