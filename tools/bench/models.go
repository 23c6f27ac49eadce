package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/restartsolve/restartsolve/internal/format/expected"
	"github.com/restartsolve/restartsolve/internal/format/input"
)

// listModels has the models of all the paths in alphabetical order.
func listModels(paths []string) (models []expected.Answer, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		folder := path
		if !info.IsDir() {
			folder = filepath.Dir(path)
		}
		answers, err := expected.Read(folder)
		if err != nil {
			return nil, err
		}
		answers = slices.DeleteFunc(answers, func(a expected.Answer) bool { return !info.IsDir() && a.Path != filepath.Clean(path) })
		if len(answers) == 0 {
			return nil, fmt.Errorf("expected.tsv lists nothing for %s", path)
		}
		models = append(models, answers...)
	}
	slices.SortStableFunc(models, func(a, b expected.Answer) int { return strings.Compare(filepath.Base(a.Path), filepath.Base(b.Path)) })
	return models, nil
}

// expand writes the model uncompressed, since HiGHS reads only gzip. Every solver gets this same file.
func expand(ctx context.Context, path, scratch string) (string, error) {
	name := filepath.Base(path)
	for _, suffix := range []string{".gz", ".bz2", ".xz", ".zst"} {
		name = strings.TrimSuffix(name, suffix)
	}
	if filepath.Dir(path) == scratch {
		return path, nil
	}
	file, err := os.Create(filepath.Join(scratch, name))
	if err != nil {
		return "", err
	}
	source, out := input.Open(ctx, path, nil), bufio.NewWriter(file)
	defer source.Close()
	for source.Scan() {
		_, _ = out.Write(source.Line()) // Flush reports a failure
		_ = out.WriteByte('\n')
	}
	return file.Name(), errors.Join(source.Err(), out.Flush(), file.Close())
}
