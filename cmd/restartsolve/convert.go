package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/restartsolve/restartsolve/internal/format/input"
	"github.com/restartsolve/restartsolve/internal/format/modelfile"
	"github.com/restartsolve/restartsolve/internal/format/output"
	"github.com/restartsolve/restartsolve/internal/lp"
)

type convertCommand struct {
	format modelfile.Format
	quiet  bool
}

func newConvert() *cobra.Command {
	var c convertCommand
	parseFormat := oneOf(modelfile.MPS, modelfile.LP)
	command := &cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a linear program as MPS or LP",
		Long: `Write a model as free MPS or in the LP format. The name OUT chooses the format,
and compression by .gz, .bz2, .xz or .zst. Either file may be - for a stream.
Names that the format cannot hold are replaced, with a notice.`,
		Example: `  restartsolve convert nug08-3rd.packed nug08-3rd.mps.gz
  restartsolve convert model.mps - --format lp`,
		Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			var err error
			if c.format, err = parseFormat(cmp.Or(string(c.format), output.FormatOf(args[1]))); err != nil {
				return errors.New("expected an OUT that ends in .mps or .lp, or --format")
			}
			if args[1] != "-" && isSameFile(args[0], args[1]) {
				return errors.New("OUT would overwrite the model")
			}
			err = c.convert(command.Context(), args[0], args[1])
			if err != nil && command.Context().Err() != nil {
				return exitFor(lp.Interrupted)
			}
			return failure(err)
		},
	}
	command.Flags().Var(parsed(&c.format, parseFormat, "mps|lp", ""), "format", "output format (default from the extension of OUT)")
	command.Flags().BoolVarP(&c.quiet, "quiet", "q", false, "print no warnings or notices")
	return command
}

func (c *convertCommand) convert(ctx context.Context, from, to string) error {
	expectInput(from)
	source := input.Open(ctx, from, os.Stdin)
	defer source.Close()
	problem, err := modelfile.Read(source)
	if err != nil {
		return err
	}
	for _, warning := range source.Warnings() {
		if !c.quiet && !strings.HasPrefix(warning.Text, input.Relaxed) { // they stay integer here
			fmt.Fprintln(os.Stderr, "warning:", warning)
		}
	}
	write := func(w io.Writer) error {
		replaced, err := c.format.Write(interruptible{ctx, w}, problem)
		if replaced.Count > 0 && !c.quiet {
			fmt.Fprintln(os.Stderr, "notice:", replaced.Text("names that the format cannot hold are replaced"))
		}
		return err
	}
	if to == "-" {
		return write(os.Stdout)
	}
	return output.WriteCompressed(to, write)
}
