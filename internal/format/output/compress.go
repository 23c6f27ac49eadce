package output

import (
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

var compressors = map[string]func(io.Writer) (io.WriteCloser, error){
	".gz":  func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	".bz2": func(w io.Writer) (io.WriteCloser, error) { return bzip2.NewWriter(w, nil) },
	".xz":  func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	".zst": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

// FormatOf is a path's extension before that of any compression, in lower case and without the dot.
func FormatOf(path string) string {
	if compressors[extension(path)] != nil {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return strings.TrimPrefix(extension(path), ".")
}

// WriteCompressed is Write, with the compression that the path's extension names, if any.
func WriteCompressed(path string, write func(io.Writer) error) error {
	compressor := compressors[extension(path)]
	if compressor == nil {
		return Write(path, write)
	}
	return Write(path, func(file io.Writer) error {
		w, err := compressor(file)
		if err != nil {
			return err
		}
		return errors.Join(write(w), w.Close())
	})
}
