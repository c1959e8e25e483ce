package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// browser drives one page of headless Chromium over the DevTools protocol. A pipe needs no library and no port.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *os.File
	reader   *bufio.Reader
	lastID   int
	session  string
	loaded   bool
	// complaints are the console's messages and uncaught exceptions; requests are the addresses asked for.
	complaints, requests []string
}

type object = map[string]any

const patience = 2 * time.Minute

func startBrowser(t *testing.T) *browser {
	t.Helper()
	program := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable"} {
		if found, err := exec.LookPath(name); err == nil && program == "" {
			program = found
		}
	}
	if program == "" {
		t.Skip("no Chromium or Chrome on PATH, so the report was not driven in a browser")
	}
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // the browser's children may still write there as the test ends
	must(t, err)
	cmd := exec.Command(program, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile, "--disable-gpu",
		"--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	theirInput, commands, err := os.Pipe()
	must(t, err)
	replies, theirOutput, err := os.Pipe()
	must(t, err)
	cmd.ExtraFiles = []*os.File{theirInput, theirOutput}
	must(t, cmd.Start())
	must(t, theirInput.Close())
	must(t, theirOutput.Close())
	t.Cleanup(func() {
		_ = commands.Close() // which tells the browser to quit
		overdue := time.AfterFunc(10*time.Second, func() { _ = cmd.Process.Kill() })
		_ = cmd.Wait()
		overdue.Stop()
		_ = replies.Close()
		_ = os.RemoveAll(profile)
	})

	b := &browser{t: t, commands: commands, replies: replies, reader: bufio.NewReader(replies)}
	target := b.call("Target.createTarget", object{"url": "about:blank"})["targetId"]
	b.session = b.call("Target.attachToTarget", object{"targetId": target, "flatten": true})["sessionId"].(string)
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.call(domain+".enable", object{})
	}
	b.call("Emulation.setDeviceMetricsOverride", object{"width": 1440, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	return b
}

func (b *browser) call(method string, params object) object {
	b.t.Helper()
	b.lastID++
	command := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	encoded, err := json.Marshal(command)
	must(b.t, err)
	_, err = b.commands.Write(append(encoded, 0))
	must(b.t, err)
	for {
		if id, result := b.receive(); id == b.lastID {
			return result
		}
	}
}

// receive reads one reply, or takes note of one event.
func (b *browser) receive() (id int, result object) {
	b.t.Helper()
	must(b.t, b.replies.SetReadDeadline(time.Now().Add(patience)))
	raw, err := b.reader.ReadBytes(0)
	must(b.t, err)
	var message struct {
		ID                    int
		Method                string
		Params, Result, Error object
	}
	must(b.t, json.Unmarshal(raw[:len(raw)-1], &message))
	if message.Error != nil {
		b.t.Fatalf("the browser refused a command: %v", message.Error)
	}
	switch message.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded":
		b.complaints = append(b.complaints, fmt.Sprint(message.Params))
	case "Network.requestWillBeSent":
		if address := message.Params["request"].(object)["url"].(string); !strings.HasPrefix(address, "data:") {
			b.requests = append(b.requests, address)
		}
	}
	return message.ID, message.Result
}

// open loads a file for a test, which fails if the page complains or asks for anything else.
func (b *browser) open(t *testing.T, file string) {
	t.Helper()
	b.t, b.loaded, b.complaints, b.requests = t, false, nil, nil
	b.call("Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()})
	for !b.loaded {
		b.receive()
	}
	t.Cleanup(func() {
		b.eval("0")
		if len(b.complaints) > 0 {
			t.Errorf("the console is not clean: %q", b.complaints)
		}
		if len(b.requests) != 1 {
			t.Errorf("want a request for the file alone, got %q", b.requests)
		}
	})
}

// eval waits for the page to be painted, and returns the value of an expression.
func (b *browser) eval(format string, args ...any) any {
	b.t.Helper()
	expression := "new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => " + fmt.Sprintf(format, args...) + ")"
	reply := b.call("Runtime.evaluate", object{"expression": expression, "awaitPromise": true, "returnByValue": true})
	if reply["exceptionDetails"] != nil {
		b.t.Fatalf("%s: %v", expression, reply["exceptionDetails"])
	}
	return reply["result"].(object)["value"]
}

// text is what the reader sees in an element: nothing, if it is hidden.
func (b *browser) text(selector string) string {
	b.t.Helper()
	return b.eval(`(e => e.checkVisibility() ? e.innerText : "")(document.querySelector(%q))`, selector).(string)
}

// pixels is a hash of a canvas.
func (b *browser) pixels(selector string) float64 {
	b.t.Helper()
	return b.eval(`[...document.querySelector(%q).toDataURL()].reduce((h, c) => h * 31 + c.charCodeAt() | 0, 0)`, selector).(float64)
}

// spot is the point at given shares of an element's width and height.
func (b *browser) spot(selector string, across, down float64) point {
	b.t.Helper()
	r := b.eval(`(e => (e.scrollIntoView({block: "nearest"}), e.getBoundingClientRect().toJSON()))(document.querySelector(%q))`, selector).(object)
	return point{r["x"].(float64) + across*r["width"].(float64), r["y"].(float64) + down*r["height"].(float64)}
}

func (b *browser) mouse(kind string, at point, extra object) {
	b.t.Helper()
	extra["type"], extra["x"], extra["y"] = kind, int(at.x), int(at.y)
	b.call("Input.dispatchMouseEvent", extra)
}

func (b *browser) hover(at point) { b.mouse("mouseMoved", at, object{}) }

func (b *browser) scroll(at point, delta int) {
	b.mouse("mouseWheel", at, object{"deltaX": 0, "deltaY": delta})
}

func (b *browser) drag(from, to point) {
	b.hover(from)
	b.mouse("mousePressed", from, object{"button": "left", "buttons": 1, "clickCount": 1})
	b.mouse("mouseMoved", to, object{"button": "left", "buttons": 1})
	b.mouse("mouseReleased", to, object{"button": "left", "clickCount": 1})
}

func (b *browser) click(selector string) {
	at := b.spot(selector, 0.5, 0.5)
	b.drag(at, at)
}

func (b *browser) press(key string) {
	b.call("Input.dispatchKeyEvent", object{"type": "keyDown", "key": key})
	b.call("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key})
}

func (b *browser) search(query string) {
	b.press("Escape")
	b.press("/")
	b.call("Input.insertText", object{"text": query})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
