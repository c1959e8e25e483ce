package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"dualplace/internal/parallel"
)

const (
	// maxSilence is the longest that a log stays silent.
	maxSilence = 20 * time.Second
	// redrawInterval is the time between two states of the bar.
	redrawInterval = 100 * time.Millisecond
	// barSteps is the resolution of the progress bar.
	barSteps = 1000
	// maxLines bounds a list of warnings or violations. The JSON has all of them.
	maxLines = 20
)

// Console may be used from several goroutines.
type Console struct {
	out   io.Writer
	quiet bool
	start time.Time
	stop  chan struct{}
	ended parallel.Group

	mutex sync.Mutex
	// bar is nil in a log.
	bar   *progressbar.ProgressBar
	stage string
	// done is the share of the work that is done, from 0 to 1.
	done     float64
	deadline time.Time
	// announced has the stages that the log has named, and lastLine is when it last got a line.
	announced map[string]bool
	lastLine  time.Time
}

// Open starts a console, which must be closed.
func Open(out io.Writer, quiet bool) *Console {
	now := time.Now()
	c := &Console{out: out, quiet: quiet, start: now, lastLine: now, stop: make(chan struct{}), announced: map[string]bool{}}
	if quiet {
		return c
	}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd())
	}
	c.ended.Go(c.tickUntilClosed)
	return c
}

func (c *Console) tickUntilClosed() {
	ticker := time.NewTicker(redrawInterval)
	defer ticker.Stop()
	for {
		select {
		case <-c.stop:
			return
		case <-ticker.C:
			c.tick()
		}
	}
}

func (c *Console) tick() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch {
	case c.stage == "":
	case c.bar != nil:
		c.bar.Describe(c.stage + c.timeLeft())
		// A full bar would count as finished, and never be drawn again.
		_ = c.bar.Set(min(int(c.done*barSteps), barSteps-1))
	case time.Since(c.lastLine) >= maxSilence:
		c.logStage()
	}
}

// Close ends the progress display. Lines can still be printed.
func (c *Console) Close() {
	close(c.stop)
	c.ended.Wait()
	c.Progress("", 0)
}

// EndBy sets a deadline. The estimate of the time left never goes beyond it.
func (c *Console) EndBy(deadline time.Time) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.deadline = deadline
}

// Progress sets the stage and the share of the work that is done. An empty stage hides the bar.
func (c *Console) Progress(stage string, done float64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.stage, c.done = stage, min(max(done, 0), 1)
	switch {
	case stage == "":
		c.clearBar()
	case !c.quiet && c.bar == nil && !c.announced[stage]:
		c.announced[stage] = true
		c.logStage()
	}
}

func (c *Console) logStage() {
	c.println(fmt.Sprintf("[%5.1f s] %3.0f%% %s%s", time.Since(c.start).Seconds(), 100*c.done, c.stage, c.timeLeft()))
}

// timeLeft extrapolates from the share that is done. It is empty in the first second and the first 2%, when the
// estimate is unreliable.
func (c *Console) timeLeft() string {
	elapsed := time.Since(c.start)
	if c.done < 0.02 || c.done >= 1 || elapsed < time.Second {
		return ""
	}
	left := time.Duration(float64(elapsed) * (1 - c.done) / c.done)
	if !c.deadline.IsZero() {
		left = min(left, time.Until(c.deadline))
	}
	return fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
}

// List prints the first lines of a list, each after the label, even under --quiet.
func (c *Console) List(label string, lines []string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, line := range lines[:min(len(lines), maxLines)] {
		c.println(label + line)
	}
	if len(lines) > maxLines {
		c.println(fmt.Sprintf("%sand %d more", label, len(lines)-maxLines))
	}
}

func (c *Console) println(line string) {
	c.clearBar()
	c.lastLine = time.Now()
	fmt.Fprintln(c.out, Printable(line))
}

func (c *Console) clearBar() {
	if c.bar != nil {
		_ = c.bar.Clear()
	}
}

// Printable replaces control characters, so that a name from the input cannot send commands to the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
