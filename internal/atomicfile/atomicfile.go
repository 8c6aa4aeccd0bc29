// Package atomicfile writes a file whole or not at all, so that a failure
// never damages the file that was there.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File is a file being written. Nothing shows at its path before Commit.
type File struct {
	*bufio.Writer
	file         *os.File
	path, target string
	direct       bool // path is a device or a pipe, which cannot be replaced
}

// Create starts a file that will replace the one at path. A symbolic link is
// followed, and an existing file's permissions are kept.
func Create(path string) (*File, error) {
	f := &File{path: path, target: path}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		f.target = resolved
	}
	var err error
	switch old, statErr := os.Stat(path); {
	case statErr == nil && old.IsDir():
		return nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case statErr == nil && !old.Mode().IsRegular():
		f.direct = true
		f.file, err = os.OpenFile(path, os.O_WRONLY, 0)
	default:
		mode := fs.FileMode(0o666)
		if statErr == nil {
			mode = old.Mode().Perm()
		}
		temporary := filepath.Join(filepath.Dir(f.target), ".understudy-"+rand.Text()[:10])
		f.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	if err != nil {
		return nil, f.failure(err)
	}
	f.Writer = bufio.NewWriterSize(f.file, 1<<16)
	return f, nil
}

// Commit puts the file in place.
func (f *File) Commit() error {
	defer f.Discard()
	err := f.Flush()
	if err == nil && !f.direct {
		if err = errors.Join(f.file.Sync(), f.file.Close()); err == nil {
			err = os.Rename(f.file.Name(), f.target)
		}
	}
	if err != nil {
		return f.failure(err)
	}
	return nil
}

// Discard drops what was written. After Commit it does nothing, so it can be
// deferred.
func (f *File) Discard() {
	_ = f.file.Close()
	if !f.direct {
		_ = os.Remove(f.file.Name())
	}
}

// failure names the user's path in place of the temporary one.
func (f *File) failure(err error) error {
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.path, err)
}

// Write replaces the file at path with what write produces, unless write fails.
func Write(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

// Probe reports now whether path can be written, before long work is spent.
func Probe(path string) error {
	if info, err := os.Stat(path); err == nil && !info.IsDir() && !info.Mode().IsRegular() {
		return nil // opening a pipe would wake its reader
	}
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}
