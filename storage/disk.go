package storage

import (
	"math"
	"os"
	"syscall"
)

// FreeBytes returns the room left in the data folder, or the largest number if nothing is kept there.
func (s *Store) FreeBytes() (int64, error) {
	if !s.local() {
		return math.MaxInt64, nil
	}
	var fs syscall.Statfs_t
	if err := syscall.Statfs(s.config.Dir, &fs); err != nil {
		return 0, err
	}
	return int64(fs.Bavail) * fs.Bsize, nil
}

func lockFolder(dir string) (unlock func(), err error) {
	f, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = f.Close() }
	if err := syscall.Flock(int(f.Fd()), syscall.LOCK_EX); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}
