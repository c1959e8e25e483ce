package tcl

import "unsafe"

// identity tells equal texts in different places apart, and is quick to compare. It keeps its text alive.
type identity struct {
	start  *byte
	length int
}

func identify(text string) identity { return identity{unsafe.StringData(text), len(text)} }

// offsetIn finds a piece that was cut from the whole, and not copied.
func offsetIn(whole, piece string) (offset int, found bool) {
	distance := uintptr(unsafe.Pointer(unsafe.StringData(piece))) - uintptr(unsafe.Pointer(unsafe.StringData(whole)))
	return int(distance), piece != "" && distance < uintptr(len(whole))
}

type script struct {
	commands []command
	size     int
}

// parseCache keeps loops and procedures from being parsed at each turn.
type parseCache struct {
	scripts     map[identity]script
	expressions map[identity]expression
	regexps     map[string]*Regexp
	// unjoined leads from a braced word with continued lines back to the file's own text, which has the lines.
	unjoined map[identity]string
	size     int64
}

// makeRoom forgets everything once the cache is full.
func (c *parseCache) makeRoom(in *Interp, size int) {
	if c.size += int64(size + entrySize); c.scripts == nil || c.size > in.limits.Memory/16 {
		*c = parseCache{map[identity]script{}, map[identity]expression{}, map[string]*Regexp{}, map[identity]string{}, int64(size)}
	}
}

func (c *parseCache) noteJoined(in *Interp, joined, raw string) {
	c.makeRoom(in, 2*len(raw))
	c.unjoined[identify(joined)] = raw
}

func (c *parseCache) script(in *Interp, text string) script {
	key := identify(text)
	parsed, found := c.scripts[key]
	if !found {
		if raw, joined := c.unjoined[key]; joined {
			text = raw
		}
		in.Spend(8*commandCost + 16*len(text))
		p := parser{in: in, text: text}
		parsed.commands = p.commands(false)
		parsed.size = p.size
		c.makeRoom(in, p.size+len(text))
		c.scripts[key] = parsed
	}
	return parsed
}

func (c *parseCache) expression(in *Interp, text string) expression {
	parsed, found := c.expressions[identify(text)]
	if !found {
		in.Spend(8*commandCost + 16*len(text))
		parsed = parseExpression(in, text)
		c.makeRoom(in, parsed.size+len(text))
		c.expressions[identify(text)] = parsed
	}
	return parsed
}

// listCache keeps the last few long lists split, so that a loop over the indices of one takes linear time.
type listCache struct {
	keys  [4]identity
	items [4][]string
	next  int
}

// shortList is the length of text below which splitting again costs little.
const shortList = 256

func (c *listCache) find(text string) (items []string, found bool) {
	for i, key := range c.keys {
		if key == identify(text) {
			return c.items[i], true
		}
	}
	return nil, false
}

func (c *listCache) add(text string, items []string) {
	if len(text) >= shortList {
		c.keys[c.next], c.items[c.next] = identify(text), items
		c.next = (c.next + 1) % len(c.keys)
	}
}
