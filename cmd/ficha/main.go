// Command ficha enrolls people for Brazil's national identity card.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"ficha/internal/lang"
	"ficha/internal/version"
)

const (
	exitRejected = 1
	exitFault    = 2
)

// errRejected ends a command that has already printed what was rejected, is in review or differs.
var errRejected = errors.New("rejected")

// errFault ends a command that has already printed what went wrong.
var errFault = errors.New("fault")

// command is a subcommand: a struct of flags with the method Run(context.Context, *output) error.
type command struct {
	name, help string
	flags      any
}

var commands []command

func register(name, help string, flags any) { commands = append(commands, command{name, help, flags}) }

type globalFlags struct {
	JSON    bool             `help:"Print one JSON object per line."`
	Lang    string           `help:"Language of messages: pt-BR or en. The default follows the locale." placeholder:"LANG"`
	Version kong.VersionFlag `help:"Print the version." env:"-"`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	forgetEmptySettings()
	out := &output{stdout: os.Stdout, stderr: os.Stderr, lang: localeLanguage()}
	err := run(ctx, os.Args[1:], out)
	if errors.Is(err, errRejected) {
		os.Exit(exitRejected)
	}
	if err != nil {
		if !errors.Is(err, errFault) {
			fmt.Fprintln(os.Stderr, "ficha:", lang.Of(err).Get(out.lang))
		}
		os.Exit(exitFault)
	}
}

// forgetEmptySettings makes FICHA_X= mean the default, as it does in a Compose or systemd file left blank.
func forgetEmptySettings() {
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "FICHA_") && value == "" {
			_ = os.Unsetenv(name)
		}
	}
}

func run(ctx context.Context, args []string, out *output) error {
	var global globalFlags
	options := []kong.Option{
		kong.Name("ficha"), kong.Description("Enrollment for Brazil's national identity card (CIN)."),
		kong.DefaultEnvars("FICHA"), kong.Vars{"version": version.Engine}, kong.Writers(out.stdout, out.stderr),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true}),
		kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(out),
	}
	slices.SortFunc(commands, func(a, b command) int { return strings.Compare(a.name, b.name) })
	for _, c := range commands {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.flags))
	}
	parser, err := kong.New(&global, options...)
	if err != nil {
		return err
	}
	chosen, err := parser.Parse(args)
	if err != nil {
		return lang.Errorf("%v; see ficha --help", "%v; veja ficha --help", err)
	}
	if err := out.configure(global); err != nil {
		return err
	}
	return chosen.Run()
}
