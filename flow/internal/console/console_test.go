package console

import (
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestALogGetsALineForEachStageAndNeverFallsSilent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		c := Open(&log, false)
		for i := range 100 {
			c.Progress([]string{"spreading", "bidding"}[i%2], float64(i)/200)
		}
		time.Sleep(61 * time.Second)
		c.Close()
		lines := strings.Split(strings.TrimSpace(log.String()), "\n")
		if len(lines) != 5 || !strings.Contains(lines[4], "bidding, about 1m1s left") || strings.ContainsAny(log.String(), "\r\x1b") {
			t.Errorf("log:\n%s", &log)
		}
	})
}

func TestALongListIsCutAndControlCharactersAreShown(t *testing.T) {
	var log strings.Builder
	c := Open(&log, true)
	c.Progress("reading", 0)
	c.List("warning: ", slices.Repeat([]string{"a\x1b[2J"}, maxLines+7))
	c.Close()
	if want := strings.Repeat("warning: a\ufffd[2J\n", maxLines) + "warning: and 7 more\n"; log.String() != want {
		t.Errorf("log:\n%s", &log)
	}
}
