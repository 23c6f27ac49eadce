// Command restartsolve solves linear programs with restarted PDHG.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/kernel/ranks/mpi"
)

func main() {
	awaitInterrupt := supervise()
	tuneMemory()
	guardMemory()

	ctx, interrupt := context.WithCancel(context.Background())
	go awaitInterrupt(interrupt)

	os.Exit(onRanks(os.Args[1:], func() int { return execute(ctx, os.Args[1:]) }))
}

// execute runs a command, and returns its exit code.
func execute(ctx context.Context, args []string) int {
	root := newRoot(args)
	root.SetArgs(withToolCommand(root, args))
	command, err := root.ExecuteContextC(ctx)
	var end *exit
	switch {
	case err == nil:
		return 0
	case !errors.As(err, &end): // cobra's own errors, and those of the flags
		complain(err)
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
		return exitUsage
	case end.cause != nil:
		complain(end.cause)
	}
	return end.code
}

// awaitSignal lets the first signal end the solve with a report, and the second end the process.
// Asking for signals starts two threads, which a small solve need not wait for.
func awaitSignal(interrupt func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, append([]os.Signal{os.Interrupt, syscall.SIGTERM}, mpi.StopSignals...)...)
	<-signals
	signal.Stop(signals)
	interrupt()
}

// newRoot sets up only solve or version if the arguments start with that, which shortens the start.
func newRoot(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "restartsolve",
		Short: "Solve linear programs, matrix games and L1 regressions by restarted methods",
		Example: `  restartsolve solve model.mps.gz --tol 1e-8
  restartsolve generate qap --size 8 | restartsolve solve -`,
		SilenceErrors: true,
		SilenceUsage:  true,
		// A script whose command came out empty must not pass for a success.
		RunE: func(command *cobra.Command, _ []string) error {
			if command.Flags().Changed("version") {
				return printVersion()
			}
			return &exit{exitUsage, command.Usage()}
		},
	}
	root.SetUsageFunc(printUsage)
	switch {
	case len(args) > 0 && args[0] == "solve":
		root.AddCommand(newSolve())
	case len(args) > 0 && args[0] == "version":
		root.AddCommand(newVersion())
	default:
		root.AddCommand(newSolve(), newVerify(), newSweep(), newGame(), newRegress(), newCompare(), newInfo(), newConvert(), newGenerate(), newVersion(), newHighs())
	}
	root.Flags().Bool("version", false, "print the version")
	completeFlags(root)
	return root
}

// printUsage is cobra's layout, wrapped to 80 columns. A template would do, but doubles the size of the binary.
func printUsage(command *cobra.Command) error {
	usage := command.UseLine()
	if command.HasAvailableSubCommands() {
		if !command.HasParent() {
			usage = command.CommandPath() + " COMMAND [--help]"
		}
		usage += "\n\nCommands:"
		for _, sub := range command.Commands() {
			if sub.IsAvailableCommand() {
				usage += fmt.Sprintf("\n  %-14s%s", sub.Name(), sub.Short)
			}
		}
	}
	command.Printf("Usage:\n  %s\n", usage)
	if command.HasExample() {
		command.Printf("\nExamples:\n%s\n", command.Example)
	}
	command.Printf("\nFlags:\n%s", command.Flags().FlagUsagesWrapped(80))
	return nil
}
